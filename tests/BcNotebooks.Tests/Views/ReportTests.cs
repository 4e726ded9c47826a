using System.Net;
using System.Text.RegularExpressions;
using BcNotebooks.Views;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests.Views;

public sealed class ReportTests
{
    [Fact]
    public void The_report_of_noisy_shots_gives_each_warning_once_and_tells_the_records_from_their_survey()
    {
        using var folder = new TempFolder();
        var records = ShotRecords.Simulate(Media.Test1, Spread.Over(Aperture.Unit, 0.8, 1, 21), Top.Free)
            .WithNoise(0.05, 1);
        var converted = records.Convert(Top.Free, new() { SkipCheck = true });

        var summary = ResultFolder.Write(folder.Path, Reconstruction.From(converted.Survey), null, "Shots",
            Summary.Of(converted), CancellationToken.None, converted: converted);

        string report = WebUtility.HtmlDecode(File.ReadAllText(folder["report.html"]));
        Assert.NotEmpty(converted.Warnings);
        Assert.All(summary["warnings"].AsArray().GetValues<string>().Concat(converted.Warnings),
            warning => Assert.Equal(1, Regex.Count(report, Regex.Escape(warning))));
        Assert.Matches(@"<td>Line speed</td><td[^>]*>0\.\d{1,6}</td>", report);
        Assert.Contains($"<td>Records</td><td>{records}", report);
        Assert.Contains($"<td>Receivers of the converted survey</td><td>{converted.Survey.Receivers.Count},", report);
    }

    [Fact]
    public void Numbers_in_a_table_are_kept_on_one_line_and_words_are_not()
    {
        string html = new Section("Runs").WithTable([], [["1e-05", "a note"]]).ToHtml(0);

        Assert.Contains("<td class=\"number\">1e-05</td><td>a note</td>", html);
    }

    [Theory]
    [InlineData("", "in units of 10⁻⁴")]
    [InlineData("G [time²]", "G / 10⁻⁴ [time²]")]
    public void The_title_of_a_colour_bar_says_what_its_factor_means(string label, string title)
    {
        var small = Matrix<double>.Build.Dense(2, 2, (i, j) => 2e-4 * (i + j));

        var texts = FigureTests.Parse(Figure.Heatmap(small, label))["layout"]["annotations"].AsArray();

        Assert.Contains(title, texts.Select(text => (string)text["text"]));
    }
}
