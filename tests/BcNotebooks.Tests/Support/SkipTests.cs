using CsCheck;
using Xunit.Sdk;

namespace BcNotebooks.Tests;

/// <summary>These assert with messages of their own: one that quoted a skip would pass for a skip.</summary>
public class SkipTests
{
    private static readonly int[] Items = [1, 2];

    private static readonly Dictionary<string, Action<Action>> Wrappers = new()
    {
        ["nothing"] = body => body(),
        ["All"] = body => Assert.All(Items, _ => body()),
        ["All in All"] = body => Assert.All(Items, _ => Assert.All(Items, _ => body())),
        ["Collection"] = body => Assert.Collection(Items, _ => body(), _ => body()),
        ["Multiple"] = body => Assert.Multiple(body, body),
        ["Throws"] = body => Assert.Throws<InputException>(body),
        ["Throws in All"] = body => Assert.All(Items, _ => Assert.Throws<InputException>(body)),
        ["a parallel loop"] = body => Parallel.ForEach(Items, _ => body()),
        ["a property"] = body => Gen.Int.Sample(_ => body(), iter: 2),
    };

    public static TheoryData<string> WrapperNames => [.. Wrappers.Keys];

    [Theory, MemberData(nameof(WrapperNames))]
    public void A_skip_stays_a_skip_and_a_failure_a_failure_inside(string wrapper)
    {
        Assert.True(ReasonOf(() => Wrappers[wrapper](Missing)) is not null, "The skip became a failure.");
        Assert.True(ReasonOf(() => Wrappers[wrapper](Wrong)) is null, "The failure became a skip.");
    }

    [Fact]
    public void A_skip_keeps_its_reason() =>
        Assert.True(ReasonOf(() => Wrappers["All in All"](Missing)) == "No data.", "The reason was lost.");

    [Fact]
    public void A_skip_hides_no_failure_beside_it()
    {
        Assert.True(ReasonOf(() => Assert.All<Action>([Missing, Wrong], body => body())) is null, "Hidden in Assert.All.");
        Assert.True(ReasonOf(() => Assert.Multiple(Wrong, Missing)) is null, "Hidden in Assert.Multiple.");
    }

    [Fact]
    public void Every_test_runs_under_the_framework_that_skips() =>
        Assert.Contains(typeof(SkipTests).Assembly.CustomAttributes, attribute =>
            attribute.AttributeType == typeof(TestFrameworkAttribute)
            && Equals(attribute.ConstructorArguments[0].Value, typeof(SkippingFramework).FullName));

    private static void Missing() => Skip.If(true, "No data.");

    private static void Wrong() => Assert.Fail("Wrong.");

    private static string? ReasonOf(Action test) =>
        Skip.Reason(ExceptionUtility.ConvertExceptionToFailureInformation(Record.Exception(test)));
}
