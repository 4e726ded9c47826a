using System.Reflection;
using System.Text.RegularExpressions;
using BcNotebooks.Cli;
using static BcNotebooks.Tests.Studies.Small;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public class FindingTests
{
    [Fact]
    public void An_estimate_or_a_correction_whose_trial_is_refused_says_why()
    {
        var result = Reconstruction.From(Small);
        Limits.Local.Value = (1e-6, null);
        Assert.Matches("error could not be estimated.*'Limits.Gigabytes'", Assert.Single(result.Warnings));
        Assert.Equal(1, result.Speed.MedianErrorEstimate);
        Assert.Matches("not corrected.*'Limits.Gigabytes'", Assert.Single(result.Correct().Warnings));
    }

    [Fact]
    public void The_trial_behind_the_warnings_can_be_cancelled_and_done_later()
    {
        using var stop = new CancellationTokenSource();
        var result = Reconstruction.From(Small, cancellation: stop.Token);
        stop.Cancel();
        Assert.Contains("has not been checked", Assert.Single(result.Warnings));
        Assert.ThrowsAny<OperationCanceledException>(() => result.EstimateError(cancellation: stop.Token));

        Assert.Same(result.EstimateError(), result.Speed.ErrorEstimate);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_regulariser_gets_each_system_with_the_survey_that_it_comes_from()
    {
        List<GramSystem> systems = [];
        var regulariser = new Regulariser((gram, alpha) =>
        {
            systems.Add(gram);
            return gram.Solve(alpha).Coefficients;
        });
        Reconstruction.From(regulariser.Solve(GramSystem.From(Small)));

        Assert.Equal(2, systems.Count);
        Assert.InRange(Difference(Small, systems[1].Survey), 0.01, 1);
        Assert.All(systems, gram =>
        {
            var copy = gram.Survey.WithSamples(gram.Survey.Samples);
            AssertClose(gram.Matrix, GramSystem.From(copy.Prepare(skip: Repairs.All)).Matrix, 1e-4);
        });
    }

    [Fact]
    public void A_sentence_names_the_argument_in_CSharp_the_key_in_a_study_and_the_option_in_bcm()
    {
        AssertRefused(() => Survey.Simulate(Media.Test1, Controls.Tents(7).Shifted(8, 0.5), cell: 1e-5),
            "'cell'", "'observationTime'");
        Assert.Matches("'cell'.*'time'.*'Limits.Gigabytes'",
            Study.Of(Media.Test1).Quick().With("cell", 1e-5).Run()[0].Error);
        Bcm.Run("run", "test1", "--cell", "1e-5").AssertRefused("(--cell)", "(--time)", "--max-memory");
    }

    [Fact]
    public void Every_argument_that_a_sentence_can_name_is_an_option_of_bcm()
    {
        var commands = App.Commands(new(Stream.Null, TextWriter.Null, false, default)).Subcommands;
        string[] options = [.. commands.SelectMany(command => command.Options).Select(option => option.Name)];
        var arguments = typeof(Argument).GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => field.GetValue(null));
        Assert.All(arguments, argument =>
            Assert.Contains(Argument.WordedBy(ArgumentNames.AsOption, argument.ToString), options));
    }

    [Fact]
    public void The_library_knows_no_option_of_bcm() => Assert.DoesNotContain(
        Directory.GetFiles(Path.Combine(Root, "src", "BcNotebooks"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(File.ReadLines),
        line => Regex.IsMatch(line, "\".*--[a-z]"));
}
