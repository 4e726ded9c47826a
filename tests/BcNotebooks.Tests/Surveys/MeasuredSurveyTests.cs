using System.Text.RegularExpressions;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public sealed class MeasuredSurveyTests : IDisposable
{
    private static readonly Lazy<Survey> Dense = new(() =>
        Survey.Simulate(Media.Test1, Controls.Gaussians(13).Shifted(16, 0.8), cell: 0.0125));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_survey_with_no_settings_from_an_unrelated_solver_is_recovered()
    {
        var result = Reconstruction.From(ReferenceSurvey("layers"));
        AssertWithin(new SpeedMap(result.Speed.Speed, Aperture.Unit, 1).CompareWith(TruthOf("layers")).Core, 0.6, 4.5);
        Assert.Contains("derived from its data: T =", result.Warnings[0]);
    }

    [Fact]
    public void The_NumPy_in_the_manual_writes_a_survey_that_is_recovered()
    {
        string page = File.ReadAllText(Path.Combine(Root, "docs", "own-data.md"));
        Python(_folder.Path, Regex.Match(page, "```python(.*?)```", RegexOptions.Singleline).Groups[1].Value);
        var result = Reconstruction.From(Survey.Load(_folder["survey.npz"]));
        AssertWithin(result.CompareWith(Medium.FromSpeed((_, x2) => 1 - 0.4 * x2)).Core, 1.5, 5);
        Assert.Contains("derived", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData("del d['T']")]
    [InlineData("del d['shifts']")]
    [InlineData("del d['T'], d['shifts'], d['aperture']")]
    public void Missing_settings_are_derived(string change)
    {
        var survey = Changed(Dense.Value, change);
        Assert.Equal(16, survey.Shifts);
        Assert.Equal(0.8, survey.ObservationTime, 1e-9);
        Assert.Equal(-1, survey.Aperture.From, 0.1);
        Assert.Equal(1, survey.Aperture.To, 0.1);
        Assert.Contains("derived", Assert.Single(survey.Warnings));
    }

    [Theory]
    [InlineData("x = x[::-1]; shapes = shapes[:, ::-1]; response = response[:, ::-1]", null)]
    [InlineData("response = -response", "opposite sign")]
    [InlineData("response = response.transpose(0, 2, 1)", "shapes × times × receivers")]
    [InlineData("response = response.transpose(2, 1, 0)", "times × receivers × shapes")]
    [InlineData("response = np.asfortranarray(response.transpose(1, 2, 0))", "receivers × times × shapes")]
    [InlineData("shapes = shapes.T", "'shapes' are swapped")]
    public void Another_convention_is_named_and_gives_the_same_survey(string change, string? words)
    {
        var survey = Changed(Small, change);
        Assert.Equal(Small.Samples, survey.Samples);
        Assert.Equal(Small.Shapes, survey.Shapes);
        Assert.Equal(Small.Receivers.Start, survey.Receivers.Start, 1e-12);
        if (words is null) Assert.Empty(survey.Warnings);
        else Assert.Contains(words, Assert.Single(survey.Warnings));
    }

    [Theory]
    [InlineData("response", 0)]
    [InlineData("response.transpose(0, 2, 1)", 1)]
    [InlineData("-response.transpose(0, 2, 1)", 2)]
    public void Swapped_axes_are_found_also_in_a_square_response(string response, int warnings)
    {
        var survey = Changed(Small, $"{Lengthened("x.size - t.size", "0")}; response = {response}");
        Assert.Equal(survey.Receivers.Count, survey.Times.Count);
        Assert.Equal(Small.Response(2), survey.Response(2).SubMatrix(0, Small.Receivers.Count, 0, Small.Times.Count));
        Assert.Equal(warnings, survey.Warnings.Count);
    }

    [Fact]
    public void What_is_recorded_after_2T_changes_nothing()
    {
        var (whole, longer) = (GramSystem.From(Small), GramSystem.From(Changed(Small, Lengthened("40", "1e3"))));
        Assert.InRange((longer.Matrix - whole.Matrix).FrobeniusNorm() / whole.Matrix.FrobeniusNorm(), 0, 1e-9);
        Assert.InRange((longer.HarmonicProducts - whole.HarmonicProducts).FrobeniusNorm(), 0, 1e-9);
    }

    [Theory]
    [InlineData("d['T'] = 0.787")]
    [InlineData("d['shifts'] = 15")]
    public void The_sampling_need_not_divide_the_step(string change)
    {
        var survey = Changed(Dense.Value, change);
        Assert.InRange(survey.Step / survey.Times.Step % 1, 0.05, 0.95);
        AssertWithin(Reconstruction.From(survey).CompareWith(Media.Test1).Core, 2, 5);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(23)]
    public void A_late_pulse_gives_the_same_speed(int samples)
    {
        var late = Changed(Dense.Value,
            $"n = {samples}; pulse = np.pad(pulse, (n, 0))[:-n]; " +
            "response = np.pad(response, [(0, 0), (0, 0), (n, 0)])[..., :-n]");
        var (found, expected) = (Reconstruction.From(late).Speed, Reconstruction.From(Dense.Value).Speed);
        Assert.All([-0.1, -0.2, -0.3], x2 => Assert.Equal(1, found.At(0.2, x2) / expected.At(0.2, x2), 0.015));
    }

    [Fact]
    public void Invert_takes_another_time_and_number_of_shifts()
    {
        Dense.Value.Save(_folder["survey.npz"]);
        var settings = Bcm.Json(
            "invert", _folder["survey.npz"], "--time", "0.6", "--shifts", "10", "--out", _folder["out"])["settings"]!;
        Assert.Equal((0.6, 10), ((double)settings["time"]!, (int)settings["shifts"]!));
        Bcm.Run("invert", _folder["survey.npz"], "--time", "2", "--out", _folder["out"])
            .AssertRefused("shorter than 2T");
    }

    private static string Lengthened(string samples, string value) =>
        $"n = {samples}; t = t[1] * np.arange(t.size + n); pulse = np.pad(pulse, (0, n)); "
        + $"response = np.pad(response, [(0, 0), (0, 0), (0, n)], constant_values={value})";

    /// <summary>
    /// The survey after NumPy has changed its file. The arrays are variables; the settings are in the dictionary d.
    /// </summary>
    private Survey Changed(Survey survey, string change)
    {
        survey.Save(_folder["ours.npz"]);
        Python(_folder.Path, $"""
            d = dict(np.load('ours.npz'))
            x, t, shapes, pulse, response = (d.pop(key) for key in ['x', 't', 'shapes', 'pulse', 'response'])
            {change}
            np.savez('theirs.npz', x=x, t=t, shapes=shapes, pulse=pulse, response=response, **d)
            """);
        return Survey.Load(_folder["theirs.npz"]);
    }
}
