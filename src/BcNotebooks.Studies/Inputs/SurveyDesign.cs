using System.Globalization;

namespace BcNotebooks.Studies;

/// <summary>The aperture and observation time of a run that names none. The inversion sees only the survey.</summary>
internal static class SurveyDesign
{
    /// <summary>
    /// The middle four fifths of a model, but at most four times its depth, or the shapes would be too wide.
    /// </summary>
    public static Aperture ApertureFor(Medium medium)
    {
        if (medium is not GriddedModel { Speed: var grid }) return Aperture.Unit;
        Check.That(grid.X2.End < 0,
            $"'{medium.Name}' lies above the line x² = 0. Put a ring around it, or move it down.");
        double middle = (grid.X1.End - grid.X1.Start) / 2, depth = -grid.X2.End;
        double half = Math.Min(0.8 * middle, 2 * depth);
        double left = Rounded(middle - half, digits: 6), right = Rounded(middle + half, digits: 6);
        return new(grid.X1.Start + left, grid.X1.Start + right);
    }

    /// <summary>The mean time straight down to two thirds of a model's depth, or to the depth L if less.</summary>
    public static double TimeFor(Medium medium, Aperture? aperture)
    {
        if (medium is not GriddedModel model) return Media.PublishedTime(medium);
        aperture ??= ApertureFor(model.Usable());
        double depth = Math.Min(-model.Speed.X2.End * 2 / 3, aperture.HalfWidth);
        const int Columns = 101, Rows = 201; // Ample for a mean that is rounded to two digits.
        var speeds = model.Sample(aperture.Points(Columns), Axis.Between(0, -depth, Rows)).Values.Enumerate();
        return Rounded(depth * speeds.Average(speed => 1 / speed), digits: 2);
    }

    private static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
