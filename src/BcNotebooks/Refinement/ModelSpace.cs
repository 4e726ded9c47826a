using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The updates of log c that the refinement may make: sums of Gaussian bumps, which are the same on every grid. The
/// bumps of one width form a level, and stand on a regular lattice. A coefficient of 1 is a plausible change.
/// </summary>
/// <remarks>The widths, amplitudes and other constants here were chosen by trial.</remarks>
internal sealed class ModelSpace
{
    /// <summary>The distance between bumps, in their standard deviations.</summary>
    private const double Spacing = 1.25;

    /// <summary>
    /// The levels under a line: the standard deviations as parts of the depth, and the change of log c to expect.
    /// </summary>
    private static readonly (double Lateral, double Vertical, double Amplitude)[] LevelsUnderLine =
        [(0.5, 0.3, 0.06), (0.25, 0.15, 0.04), (0.12, 0.07, 0.015), (0.06, 0.03, 0.005), (0.04, 0.014, 0.002)];

    /// <summary>The part of that change which is expected at the line, where the direct result is best.</summary>
    private const double PartAtLine = 0.45;

    /// <summary>A ring sees from all sides, so its bumps are round. Their deviations are parts of the radius.</summary>
    private static readonly double[] DeviationsInRing = [0.3, 0.15, 0.07, 0.035, 0.018];

    /// <summary>
    /// The change of log c to expect in a ring is this over the root of the deviation. A wave that crosses random bumps
    /// is then delayed as much by each level, so the optimiser brings in fine detail as fast as coarse.
    /// </summary>
    private const double AmplitudeInRing = 0.0016;

    private readonly Level[] _levels;

    /// <summary>Samples the bumps of a level along the x² of a grid, with their amplitude.</summary>
    private readonly Func<Level, Axis, Bump[]> _profiles;

    /// <summary>A factor on the whole update at each point. Null if the profiles hold it already.</summary>
    private readonly Func<double, double, double>? _mask;

    private ModelSpace(
        IEnumerable<Level> levels, Func<Level, Axis, Bump[]> profiles, Func<double, double, double>? mask) =>
        (_levels, _profiles, _mask) = ([.. levels], profiles, mask);

    /// <summary>The number of coefficients. They run level by level, and within a level row by row.</summary>
    public int Count => _levels.Sum(level => level.Count);

    /// <param name="aperture">The part of the line that holds the sources.</param>
    /// <param name="depth">The depth that waves reach in the observation time.</param>
    /// <param name="mask">A factor on all bumps, for each x². Where it is 0, the model is held.</param>
    public static ModelSpace UnderLine(Aperture aperture, double depth, Func<double, double> mask)
    {
        // The bumps reach this many depths beside the aperture and below it.
        const double Beside = 1.5, Below = 1.6;
        var levels = LevelsUnderLine.Select(level => new Level(
            Centres(aperture.From - Beside * depth, aperture.To + Beside * depth, Spacing * level.Lateral * depth),
            Centres(0, -Below * depth, -Spacing * level.Vertical * depth),
            level.Amplitude));
        return new(levels, Profiles, mask: null);

        // Under an open top the grid reaches above the line. There, as in solvers, the medium repeats its top row.
        Bump[] Profiles(Level level, Axis x2)
        {
            int above = (int)Math.Max(0, x2.IndexOf(0));
            var bumps = Bumps(level.Down, new(x2[above], x2.Step, x2.Count - above),
                z => level.Amplitude * mask(z) * (PartAtLine + (1 - PartAtLine) * Math.Min(1, -z / depth)));
            return Array.ConvertAll(bumps, bump => bump is { First: 0, Values: [not 0 and var atLine, ..] }
                ? new(0, [.. Enumerable.Repeat(atLine, above), .. bump.Values])
                : bump with { First = above + bump.First });
        }
    }

    /// <param name="ring">The bumps cover the square around it.</param>
    /// <param name="mask">A factor on all bumps, at each point. Where it is 0, the model is held.</param>
    public static ModelSpace InRing(Ring ring, Func<double, double, double> mask)
    {
        double radius = ring.Radius;
        var levels = DeviationsInRing.Select(deviation => new Level(
            Centres(ring.CenterX1 - radius, ring.CenterX1 + radius, Spacing * deviation * radius),
            Centres(ring.CenterX2 + radius, ring.CenterX2 - radius, -Spacing * deviation * radius),
            AmplitudeInRing / Math.Sqrt(deviation)));
        return new(levels, (level, x2) => Bumps(level.Down, x2, _ => level.Amplitude), mask);
    }

    /// <summary>
    /// Returns the pseudo-Huber penalty Σ (√(1 + a²) − 1) on the coefficients a, and adds its gradient to the given
    /// one. It is quadratic for plausible coefficients, and linear for large ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Penalty(double[] coefficients, double[] gradient)
    {
        double sum = 0;
        for (int i = 0; i < coefficients.Length; i++)
        {
            double root = Math.Sqrt(1 + coefficients[i] * coefficients[i]);
            sum = sum + root - 1;
            gradient[i] += coefficients[i] / root;
        }
        return sum;
    }

    /// <summary>Reweights the penalty: the size that each coefficient may plausibly have in the next stage.</summary>
    /// <remarks>
    /// That is twice the RMS of the coefficients around it, in its own level or the next wider one. So where the data
    /// have asked for a large update, more may follow: edges can sharpen while smooth parts stay smooth.
    /// </remarks>
    public double[] PriorScales(double[] coefficients)
    {
        const double LargestScale = 50;
        var scales = new double[Count];
        int at = 0;
        Field? wider = null;
        foreach (var (level, squares) in MeanSquares(coefficients, across: 1, down: 1))
        {
            var rms = new Field("", level.Across, level.Down, squares.PointwiseSqrt());
            for (int j = 0; j < level.Down.Count; j++)
                for (int i = 0; i < level.Across.Count; i++)
                {
                    double size = double.MaxNumber(rms.Values.At(j, i), wider?.At(level.Across[i], level.Down[j]) ?? 0);
                    scales[at++] = Math.Clamp(2 * size, 1, LargestScale);
                }
            wider = rms;
        }
        return scales;
    }

    /// <summary>For each bump, the mean square of a value over its neighbours, mostly those at its own depth.</summary>
    public double[] LocalMeanSquares(double[] values)
    {
        // The widths of the average, in bumps. They are empirical.
        const double Across = 2, Down = 0.7;
        return [.. MeanSquares(values, Across, Down).SelectMany(level => level.Squares.ToRowMajorArray())];
    }

    public BumpBasis On(Axis x1, Axis x2)
    {
        var bumps = _levels.Select(level => (Bumps(level.Across, x1, _ => 1), _profiles(level, x2)));
        double[]? mask = _mask is null ? null : Field.From("", x1, x2, _mask).Values.ToRowMajorArray();
        return new(x1.Count, x2.Count, Count, [.. bumps], mask);
    }

    /// <summary>Averages the squares of the values on each level's lattice. The deviations count bumps.</summary>
    private IEnumerable<(Level, Matrix<double> Squares)> MeanSquares(double[] values, double across, double down)
    {
        int first = 0;
        foreach (var level in _levels)
        {
            double[] own = values[first..(first + level.Count)];
            var lattice = Matrix<double>.Build.DenseOfRowMajor(level.Down.Count, level.Across.Count, own);
            yield return (level, Gaussian.Smooth(lattice.PointwisePower(2), across, down));
            first += level.Count;
        }
    }

    /// <summary>Centres that cover an interval, with one more beyond each end.</summary>
    private static Axis Centres(double from, double to, double step) =>
        new(from - step, step, (int)((to - from) / step) + 3);

    /// <summary>Bumps along one axis, whose squares add up to the square of the amplitude.</summary>
    private static Bump[] Bumps(Axis centres, Axis nodes, Func<double, double> amplitude)
    {
        // A bump of fewer cells than this would fall between the nodes. It is spread out, and keeps its area.
        const double LeastWidth = 0.6;

        // A bump is cut at this many standard deviations, where it is 4e-6 of its height.
        const double Reach = 5;
        double width = centres.Step / Spacing / nodes.Step, gridWidth = Math.Max(width, LeastWidth);
        double height = Math.Sqrt(Spacing / Math.Sqrt(Math.PI)) * width / gridWidth;
        return Array.ConvertAll(centres.ToArray(), centre =>
        {
            double middle = nodes.IndexOf(centre);
            int first = (int)Math.Clamp(middle - Reach * gridWidth, 0, nodes.Count);
            int end = (int)Math.Clamp(middle + Reach * gridWidth + 1, 0, nodes.Count);
            return new Bump(first, [.. Enumerable.Range(first, end - first).Select(i =>
                height * amplitude(nodes[i]) * Gaussian.At((i - middle) / gridWidth))]);
        });
    }

    /// <summary>The centres of the bumps of one width, and the change of log c to expect of them.</summary>
    private sealed record Level(Axis Across, Axis Down, double Amplitude)
    {
        public int Count => Across.Count * Down.Count;
    }
}
