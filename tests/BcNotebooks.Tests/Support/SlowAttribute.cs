using Xunit.Abstractions;
using Xunit.Sdk;

namespace BcNotebooks.Tests;

/// <summary>Marks a test that takes seconds. The quick loop, with the filter Speed!=Slow, leaves it out.</summary>
[TraitDiscoverer("BcNotebooks.Tests.SlowDiscoverer", "BcNotebooks.Tests")]
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class)]
public sealed class SlowAttribute : Attribute, ITraitAttribute;

public sealed class SlowDiscoverer : ITraitDiscoverer
{
    public IEnumerable<KeyValuePair<string, string>> GetTraits(IAttributeInfo traitAttribute) => [new("Speed", "Slow")];
}
