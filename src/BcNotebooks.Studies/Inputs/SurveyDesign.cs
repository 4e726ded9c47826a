using System.Globalization;

namespace BcNotebooks.Studies;

/// <summary>The aperture and observation time of a run that names none. The inversion sees only the survey.</summary>
internal static class SurveyDesign
{
    /// <summary>The middle four fifths of a model, but at most four times its depth, or the shapes would be too wide.</summary>
    public static Aperture ApertureFor(Medium medium)
    {
        if (medium is not GriddedModel { Speed: var grid }) return Aperture.Unit;
        Check.That(grid.X2.End < 0, $"'{medium.Name}' lies above the line x² = 0. Put a ring around it, or move it down.");
        double middle = (grid.X1.End - grid.X1.Start) / 2, half = Math.Min(0.8 * middle, -2 * grid.X2.End);
        return new(grid.X1.Start + Rounded(middle - half, 6), grid.X1.Start + Rounded(middle + half, 6));
    }

    /// <summary>The mean time straight down to two thirds of a model's depth, or to the depth L if that is less.</summary>
    public static double TimeFor(Medium medium, Aperture? aperture)
    {
        if (medium is not GriddedModel model) return Media.PublishedTime(medium);
        aperture ??= ApertureFor(model.Usable());
        double depth = Math.Min(-model.Speed.X2.End * 2 / 3, aperture.HalfWidth);
        var speeds = model.Sample(aperture.Points(101), Axis.Between(0, -depth, 201)).Values.Enumerate();
        return Rounded(depth * speeds.Average(speed => 1 / speed), 2);
    }

    private static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
