using System.Buffers.Binary;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using BcNotebooks.Views;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests.Views;

public sealed class FigureTests : IDisposable
{
    private const string Markup = "</script><b>\"a\" & b</b>";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    internal static JsonNode Parse(Figure figure) => JsonNode.Parse(figure.ToJson(still: false))!;

    internal static double[] Values(JsonNode? array) =>
        [.. array!.AsArray().Select(item => (double?)item ?? double.NaN)];

    private static Figure Parabola(string name = "y") =>
        Figure.Lines("x [length]", name, Curve.Of(name, x => x * x, 0, 1.5));

    [Fact]
    public void Rounding_moves_no_point_visibly_in_any_units() =>
        Gen.Select(Gen.Double[-1, 1].Array[2, 40], Gen.Int[-12, 12]).Seeded().Sample(
            (values, power) =>
            {
                double[] y = [.. values.Select(value => (value + 50) * Math.Pow(10, power))];
                var drawn = Values(Parse(Figure.Lines("x", "y", new Curve("", y, y)))["data"]![0]!["y"]);
                var tolerance = 1e-4 * (y.Max() - y.Min()) + 1e-11 * y[0];
                Assert.All(y.Zip(drawn), pair => Assert.Equal(pair.First, pair.Second, tolerance));
            },
            iter: 100, threads: 1);

    [Fact]
    public void A_long_graph_is_thinned_but_keeps_its_peak_and_its_gap()
    {
        var y = new double[200_000];
        (y[77_777], y[123_456]) = (5, double.NaN);
        var curve = new Curve("", y.Select((_, i) => (double)i), y);
        var drawn = Values(Parse(Figure.Lines("x", "y", curve))["data"]![0]!["y"]);
        Assert.InRange(drawn.Length, 3, 4100);
        Assert.Contains(5, drawn);
        Assert.Contains(double.NaN, drawn);
    }

    [Fact]
    public void A_large_matrix_is_averaged_about_the_right_coordinates()
    {
        var trace = Parse(Figure.Heatmap(Matrix<double>.Build.Dense(1001, 700, (i, j) => i + 2 * j)))["data"]![0]!;
        double[] x = Values(trace["x"]), y = Values(trace["y"]);
        Assert.InRange(x.Length * y.Length, 100 * 100, 256 * 256);
        for (var i = 0; i < y.Length; i++)
            Assert.All(x.Zip(Values(trace["z"]![i])), node => Assert.Equal(y[i] + 2 * node.First, node.Second, 0.6));
    }

    [Fact]
    public void Signed_values_are_centred_on_zero_and_ranges_can_be_shared()
    {
        static Figure Of(double a, double b) => Figure.Heatmap(Matrix<double>.Build.DenseOfRowArrays([a, b]));
        var layout = Parse(Figure.Row(Of(-1, 3), Of(1, 2), Of(4, 7)).WithSharedColors())["layout"]!;
        (double, double) Range(string axis) => ((double)layout[axis]!["cmin"]!, (double)layout[axis]!["cmax"]!);
        Assert.Equal([(-3, 3), (1, 7), (1, 7)], new[] { Range("coloraxis"), Range("coloraxis2"), Range("coloraxis3") });
    }

    [Theory]
    [InlineData("m", "s", "speed c [m/s]")]
    [InlineData("light-time", "length", "speed c [light-time/length]")]
    [InlineData("", "", "speed c")]
    public void Units_replace_dimensions(string length, string time, string expected) =>
        Assert.Equal(expected, Labels.WithUnits(Labels.Speed, length, time));

    [Fact]
    public void Text_stays_text_in_figures_and_reports()
    {
        var figure = Parabola(Markup).WithTitle(Markup);
        Assert.Equal("&lt;/script&gt;&lt;b&gt;\"a\" &amp; b&lt;/b&gt;", (string?)Parse(figure)["data"]![0]!["name"]);
        var section = new Section(Markup).WithText(Markup).WithWarnings([Markup]).WithTable([Markup], [[Markup]]);
        var html = new Report(Markup, section.WithFigure(figure, Markup)).ToHtml();
        Assert.DoesNotContain("<b>\"a\"", html);
        Assert.Equal(html.Split("<script>").Length, html.Split("</script>").Length);
    }

    [Fact]
    public void A_report_is_the_same_under_every_locale()
    {
        static string Html(string culture)
        {
            CultureInfo.CurrentCulture = new(culture);
            var section = new Section("s").WithText(Numbers.Text(-1.25e-7)).WithFigure(Parabola(), "");
            return new Report("r", section).ToHtml();
        }
        var before = CultureInfo.CurrentCulture;
        try { Assert.Equal(Html(""), Html("sv-SE")); }
        finally { CultureInfo.CurrentCulture = before; }
    }

    [Fact]
    public void A_section_can_be_put_before_another()
    {
        var report = new Report("r", new Section("First"), new Section("Last"));
        Assert.Matches("(?s)<h2>First.*<h2>Middle.*<h2>Last",
            report.With(new("Middle"), before: "Last").ToHtml()[..3000]);
        Assert.Contains("First, Last",
            Assert.Throws<InputException>(() => report.With(new("Middle"), before: "Lost")).Message);
    }

    [Fact]
    public void The_chart_holds_the_same_data_and_survives_Plotly_NETs_serialiser()
    {
        var figure = Figure.Row(Parabola(), Parabola("z"));
        JsonNode ours = Parse(figure), theirs = Parse(Figure.From(figure.ToChart()));
        Assert.Equal(Values(ours["data"]![1]!["y"]), Values(theirs["data"]![1]!["y"]));
        Assert.Equal("z", (string?)theirs["layout"]!["yaxis2"]!["title"]!["text"]);
    }

    [Fact]
    public void Size_and_font_are_as_given_and_maps_keep_equal_scales()
    {
        var layout = Parse(Figure.Row(Media.Test1.Plot(), Parabola()).WithFontSize(18).WithSize(1000, 300))["layout"]!;
        Assert.Equal((1000, 300, 18), ((int)layout["width"]!, (int)layout["height"]!, (int)layout["font"]!["size"]!));
        double Pixels(string axis, int size) => size * Span(layout[axis]!["domain"]) / Span(layout[axis]!["range"]);
        Assert.Equal(Pixels("xaxis", 1000), Pixels("yaxis", 300), 1e-6);
        Assert.All(Values(layout["yaxis2"]!["domain"]), share => Assert.InRange(share, 0.05, 0.95));

        static double Span(JsonNode? ends) => Math.Abs(Values(ends)[1] - Values(ends)[0]);
    }

    [Theory, InlineData(0.011, 1010), InlineData(0.3, 4), InlineData(20, 70)]
    public void A_log_axis_hugs_the_data_and_has_ticks(double min, double max)
    {
        var axis = Parse(Figure.Lines("x", "y", new Curve("", [0, 1], [min, max])).WithLogAxes())["layout"]!["yaxis"]!;
        double[] range = Values(axis["range"]);
        Assert.InRange((range[1] - range[0]) / Math.Log10(max / min), 1, 1.06);
        Assert.True(axis["dtick"] is not null || Values(axis["tickvals"]).Length >= 3);
    }

    [Fact]
    public void A_wrapped_chart_is_titled_labelled_and_put_in_a_row()
    {
        var wrapped = Figure.From(Figure.Row(Parabola("a"), Parabola("b")).ToChart())
            .WithTitle("Mine").WithLabels(x: "mine");
        var figure = Parse(Figure.Row(Parabola(), wrapped));
        var layout = figure["layout"]!;
        JsonNode[] axes =
            [.. figure["data"]!.AsArray().Select(trace => layout[((string)trace!["xaxis"]!).Insert(1, "axis")]!)];
        double[] edges = [.. axes.SelectMany(axis => Values(axis["domain"]))];
        Assert.Equal(edges.Order(), edges);
        Assert.InRange(edges[2], 0.5, 0.7);
        Assert.Equal(["x [length]", "mine", "x [length]"], axes.Select(axis => (string)axis["title"]!["text"]!));
        Assert.Contains(layout["annotations"]!.AsArray(), text => (string?)text!["text"] == "Mine");
    }

    [Fact]
    public void Bad_input_is_named()
    {
        static string Message(Action action) => Assert.Throws<InputException>(action).Message;
        Assert.Contains("2 values of x but 1 of y", Message(() => _ = new Curve("c", [1, 2], [1])));
        Assert.Contains("2 × 3",
            Message(() => Figure.Heatmap(Matrix<double>.Build.Dense(2, 3), [1, 2], [1, 2, 3], "x", "y")));
        Assert.Contains("pixels", Message(() => Parabola().WithSize(8, 6)));
        Assert.Contains("pixels", Message(() => Parabola().WithFontSize(double.NaN)));
        Assert.Contains("smaller first", Message(() => Parabola().WithColorRange(2, 1)));
        Assert.Contains(".html, .png or .svg", Message(() => Parabola().Save(folder["a.jpg"])));
        Assert.Contains("Cannot write",
            Message(() => Parabola().Save(Directory.CreateDirectory(folder["taken.html"]).FullName)));
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact, Slow]
    public void A_browser_saves_pictures()
    {
        Assert.SkipWhen(Browser.Find() is null, "No Chromium, Chrome or Edge is installed.");
        string png = folder["a b.png"], svg = folder["a b.svg"];
        Parabola().WithSize(400, 300).Save(png);
        Parabola(Markup).Save(svg);
        Assert.Equal(3 * 400, BinaryPrimitives.ReadInt32BigEndian(File.ReadAllBytes(png).AsSpan(16)));
        Assert.Contains(XDocument.Load(svg).Descendants(),
            node => node.Name.LocalName == "text" && node.Value == Markup);
    }
}
