namespace BcNotebooks.Views;

/// <summary>Figures of the controls that a survey sends, and of the response that it records.</summary>
public static class SurveyPlots
{
    /// <summary>The shapes φ_l: the first, a middle one and the last in colour, the others in grey.</summary>
    public static Figure Plot(this Shapes shapes)
    {
        double margin = 0.15 * shapes.Aperture.HalfWidth; // It shows the tails beyond the aperture.
        var x = Numbers.Spaced(shapes.Aperture.From - margin, shapes.Aperture.To + margin, count: 801);
        return ShapeCurves(x, shapes.Count, (l, i) => shapes.At(l, x[i]), Labels.Position)
            .WithTitle($"{shapes.Count} shapes: {shapes.Name}");
    }

    /// <summary>The pulse θ and its next two shifts.</summary>
    public static Figure Plot(this Pulse pulse) => Shifts(pulse, step: 1, "time t / Δ");

    /// <summary>The shapes beside the pulse.</summary>
    public static Figure Plot(this Controls controls) =>
        Figure.Row(controls.Shapes.Plot(), Shifts(controls.Pulse, controls.Step, Labels.Time));

    /// <summary>The response to one shape, at all receivers and as traces at three of them.</summary>
    /// <remarks>By default it is the middle shape, or on a ring the constant one.</remarks>
    public static Figure Plot(this Survey survey, int? shape = null) =>
        Figure.Row(survey.PlotResponse(shape), survey.PlotTraces(shape));

    /// <summary>
    /// The response to one shape at all receivers. The strong direct wave saturates, so that weaker ones show.
    /// </summary>
    public static Figure PlotResponse(this Survey survey, int? shape = null)
    {
        int l = Chosen(survey, shape);
        var samples = survey.Samples[l];
        return new(Picture(survey, index => samples[index], $"Response to shape {l}, colours clipped"));
    }

    /// <summary>
    /// The response to one shape at three receivers of the aperture: one on the shape, and two further and further
    /// from it. Each trace is scaled to its peak.
    /// </summary>
    public static Figure PlotTraces(this Survey survey, int? shape = null)
    {
        int l = Chosen(survey, shape);
        var (receivers, aperture) = (survey.Receivers, survey.Aperture);
        double source = receivers[survey.Shapes.Row(l).AbsoluteMaximumIndex()];

        // The receivers lie to the right of the shape, unless the left has clearly more room.
        double farEnd = source - aperture.From > 1.1 * (aperture.To - source) ? aperture.From : aperture.To;
        var curves = Array.ConvertAll([0, 0.4, 0.8], share => TraceNear(double.Lerp(source, farEnd, share)));
        return Figure.Lines(Labels.Time, "response R / its peak", curves).WithTitle($"Traces of shape {l}");

        Curve TraceNear(double position)
        {
            int i = Math.Clamp((int)Math.Round(receivers.IndexOf(position)), 0, receivers.Count - 1);
            var trace = new double[survey.Times.Count];
            for (var n = 0; n < trace.Length; n++) trace[n] = survey.Snapshot(l, n)[i];
            double peak = Numbers.SizeQuantile([trace], share: 1);
            string name = survey.Boundary.Bath is null
                ? $"γ = {Numbers.Position(receivers[i], receivers.Step)}"
                : $"at {Numbers.Text(Math.Round(RingPlots.Coordinate(survey.Boundary).Values[i]))}°";
            return new Curve(name, survey.Times.ToArray(), trace.Select(value => value / peak));
        }
    }

    /// <summary>The shapes and the pulse as the survey has sampled them.</summary>
    public static Figure PlotControls(this Survey survey)
    {
        var (first, end) = survey.Sources;
        var (positions, label) = RingPlots.Coordinate(survey.Boundary);

        // Each shape of a ring fills the whole picture, so only the lowest orders are drawn.
        const int MostShapesOfRing = 5;
        int count = survey.Shapes.RowCount;
        int shown = survey.Boundary.Bath is null ? count : Math.Min(MostShapesOfRing, count);
        var shapes = ShapeCurves(positions[first..end], shown, (l, i) => survey.Shapes.At(l, first + i), label);
        var pulse = survey.Pulse.ToArray();
        var length = Math.Min(pulse.Length, 2 * Survey.NonZero(pulse).End);
        var curve = new Curve("", survey.Times.ToArray()[..length], pulse[..length], CurveStyle.LineAndMarkers);
        return Figure.Row(
            shapes.WithTitle(shown < count ? $"The first {shown} of {count} shapes" : $"{count} shapes"),
            Figure.Lines(Labels.Time, "pulse θ", curve).WithTitle("The pulse"));
    }

    /// <summary>A response as a panel. Its samples are indexed like the survey's own: time after time.</summary>
    internal static Panel Picture(Survey survey, Func<int, double> sample, string title)
    {
        var (positions, label) = RingPlots.Coordinate(survey.Boundary);
        var raster = Raster.Sample(positions, survey.Times.ToArray(), (n, i) => sample(n * positions.Length + i),
            "response R [1/length]", ColorScale.Diverging, smooth: true);
        return Panel.Downwards(title, label, Labels.Time, raster.Clipped(quantile: 0.97));
    }

    private static int Chosen(Survey survey, int? shape)
    {
        int count = survey.Shapes.RowCount, usual = survey.Boundary.Bath is null ? count / 2 : 0;
        return Check.Between(shape ?? usual, 0, count - 1, "The shape");
    }

    private static Figure Shifts(Pulse pulse, double step, string label)
    {
        string[] names = ["θ(t)", "θ(t − Δ)", "θ(t − 2Δ)"];
        double end = (pulse.Duration + 2.2) * step; // A little beyond the last shift.
        var curves = names.Select((name, shift) => Curve.Of(name, t => pulse.At(t / step - shift), 0, end));
        return Figure.Lines(label, "pulse θ", curves).WithTitle($"Pulse: {pulse.Name}");
    }

    /// <summary>Draws shapes from their values by shape and position, with three of them in colour.</summary>
    private static Figure ShapeCurves(double[] x, int count, Func<int, int, double> value, string label)
    {
        var all = Enumerable.Range(0, count).Select(l => Graph("", l));
        var picked = new[] { 0, count / 2, count - 1 }.Distinct().Select(l => Graph($"l = {l}", l));
        return Figure.Lines(label, "shape φ", [Curve.Bundle("", all, color: Palette.Grey), .. picked]);

        Curve Graph(string name, int l) => new(name, x, x.Select((_, i) => value(l, i)));
    }
}
