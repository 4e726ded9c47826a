using Xunit.v3;

namespace BcNotebooks.Tests;

/// <summary>Marks a test that takes seconds. The quick loop, with the filter Speed!=Slow, leaves it out.</summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class)]
public sealed class SlowAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Speed", "Slow")];
}
