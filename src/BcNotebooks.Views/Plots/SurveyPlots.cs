namespace BcNotebooks.Views;

/// <summary>What is sent and what is recorded.</summary>
public static class SurveyPlots
{
    private const string Response = "response R [1/length]";

    /// <summary>The shapes φ_l: the first, a middle one and the last in colour, the others in grey.</summary>
    public static Figure Plot(this Shapes shapes)
    {
        var margin = 0.15 * shapes.Aperture.HalfWidth;
        var x = Numbers.Spaced(shapes.Aperture.From - margin, shapes.Aperture.To + margin, 801);
        return Family(x, shapes.Count, (l, i) => shapes.At(l, x[i])).WithTitle($"{shapes.Count} shapes: {shapes.Name}");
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

    /// <summary>The response to one shape at all receivers. The strong direct wave saturates, so that weaker ones show.</summary>
    public static Figure PlotResponse(this Survey survey, int? shape = null)
    {
        var l = Chosen(survey, shape);
        var (samples, count) = (survey.Samples[l], survey.Receivers.Count);
        return new(Gather(survey.Boundary, survey.Times, (n, i) => samples[n * count + i],
            $"Response to shape {l}, colours clipped"));
    }

    /// <summary>Traces of one shape at three receivers on the aperture, going away from it; each is scaled to its peak.</summary>
    public static Figure PlotTraces(this Survey survey, int? shape = null)
    {
        var (l, receivers, aperture) = (Chosen(survey, shape), survey.Receivers, survey.Aperture);
        var source = receivers[survey.Shapes.Row(l).AbsoluteMaximumIndex()];
        var far = source - aperture.From > 1.1 * (aperture.To - source) ? aperture.From : aperture.To;
        var curves = Array.ConvertAll([0, 0.4, 0.8], share =>
        {
            var i = Math.Clamp((int)Math.Round(receivers.IndexOf(double.Lerp(source, far, share))), 0, receivers.Count - 1);
            var trace = new double[survey.Times.Count];
            for (var n = 0; n < trace.Length; n++) trace[n] = survey.Snapshot(l, n)[i];
            var peak = Numbers.SizeQuantile([trace], 1);
            var position = Math.Abs(receivers[i]) < 1e-6 * receivers.Step ? 0 : receivers[i];
            string name = survey.Boundary.Bath is null
                ? $"γ = {Numbers.Text(position)}"
                : $"at {Numbers.Text(Math.Round(RingPlots.Coordinate(survey.Boundary).Values[i]))}°";
            return new Curve(name, survey.Times.ToArray(), trace.Select(value => value / peak));
        });
        return Figure.Lines(Labels.Time, "response R / its peak", curves).WithTitle($"Traces of shape {l}");
    }

    /// <summary>The shapes and the pulse as the survey has sampled them.</summary>
    public static Figure PlotControls(this Survey survey)
    {
        var (first, end) = survey.Sources;
        var (positions, label) = RingPlots.Coordinate(survey.Boundary);

        // The waves of a ring fill the whole picture, so only its lowest orders are drawn.
        int count = survey.Shapes.RowCount, shown = survey.Boundary.Bath is null ? count : Math.Min(5, count);
        var shapes = Family(positions[first..end], shown, (l, i) => survey.Shapes.At(l, first + i), label);
        var pulse = survey.Pulse.ToArray();
        var length = Math.Min(pulse.Length, 2 * Survey.NonZero(pulse).End);
        var curve = new Curve("", survey.Times.ToArray()[..length], pulse[..length], CurveStyle.LineAndMarkers);
        return Figure.Row(
            shapes.WithTitle(shown < count ? $"The first {shown} of {count} shapes" : $"{count} shapes"),
            Figure.Lines(Labels.Time, "pulse θ", curve).WithTitle("The pulse"));
    }

    /// <summary>A record as a picture, from its values by sample and receiver.</summary>
    internal static Panel Gather(Boundary receivers, Axis times, Func<int, int, double> value, string title)
    {
        var (positions, label) = RingPlots.Coordinate(receivers);
        return new(new(label), new(Labels.Time, Reversed: true))
        {
            Title = title,
            Raster = Raster.Sample(positions, times.ToArray(), value, Response, ColorScale.Diverging, smooth: true).Clipped(0.97),
        };
    }

    private static int Chosen(Survey survey, int? shape) =>
        Check.Between(shape ?? UsualShape(survey), 0, survey.Shapes.RowCount - 1, "The shape");

    private static int UsualShape(Survey survey) => survey.Boundary.Bath is null ? survey.Shapes.RowCount / 2 : 0;

    private static Figure Shifts(Pulse pulse, double step, string label)
    {
        var curves = Enumerable.Range(0, 3).Select(m => Curve.Of(
            m switch { 0 => "θ(t)", 1 => "θ(t − Δ)", _ => "θ(t − 2Δ)" },
            t => pulse.At(t / step - m), 0, (pulse.Duration + 2.2) * step));
        return Figure.Lines(label, "pulse θ", curves).WithTitle($"Pulse: {pulse.Name}");
    }

    private static Figure Family(double[] x, int count, Func<int, int, double> value, string label = Labels.Position)
    {
        var others = Enumerable.Range(0, count).Select(l => Graph("", l));
        var picked = new[] { 0, count / 2, count - 1 }.Distinct().Select(l => Graph($"l = {l}", l));
        return Figure.Lines(label, "shape φ", [Curve.Bundle("", others, color: Palette.Grey), .. picked]);

        Curve Graph(string name, int l) => new(name, x, x.Select((_, i) => value(l, i)));
    }
}
