using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The changes of log c that the refinement may make: sums of Gaussian bumps of a few sizes, the same on every grid. A
/// coefficient of 1 is a plausible change, which is larger for wide and for deep bumps.
/// </summary>
internal sealed class ModelSpace
{
    /// <summary>The distance between bumps, in their standard deviations.</summary>
    private const double Spacing = 1.25;

    /// <summary>Deviations along and across a line, as parts of the depth, and the change of log c to expect.</summary>
    private static readonly (double Lateral, double Vertical, double Size)[] ScalesUnderLine =
        [(0.5, 0.3, 0.06), (0.25, 0.15, 0.04), (0.12, 0.07, 0.015), (0.06, 0.03, 0.005), (0.04, 0.014, 0.002)];

    /// <summary>A ring sees from all sides, so its bumps are round. Their deviations are parts of the radius.</summary>
    private static readonly double[] DeviationsInRing = [0.3, 0.15, 0.07, 0.035, 0.018];

    /// <summary>
    /// The change of log c to expect in a ring is this over the root of the deviation. A wave that crosses random bumps is
    /// then delayed as much by those of each size, so the optimiser brings in fine detail as fast as coarse.
    /// </summary>
    private const double SizeInRing = 0.0016;

    /// <summary>The part of the change which is expected at a line, where the direct result is at its best.</summary>
    private const double Top = 0.45;

    private readonly (Axis Across, Axis Down, double Size)[] _levels;

    /// <summary>From the x² of a grid and the centres and size of one level to its bumps along that axis.</summary>
    private readonly Func<Axis, Axis, double, Bump[]> _downwards;

    /// <summary>A factor on the whole change at each point, if the bumps do not hold it already.</summary>
    private readonly Func<double, double, double>? _mask;

    private ModelSpace(IEnumerable<(Axis Across, Axis Down, double Size)> levels, Func<Axis, Axis, double, Bump[]> downwards,
        Func<double, double, double>? mask) => (_levels, _downwards, _mask) = ([.. levels], downwards, mask);

    public int Count => _levels.Sum(level => level.Across.Count * level.Down.Count);

    /// <param name="aperture">The bumps cover it and 1.5 depths to either side.</param>
    /// <param name="depth">The depth that waves reach in the observation time.</param>
    /// <param name="freedom">A factor on all bumps, for each x². Where it is 0, the model is held.</param>
    public static ModelSpace UnderLine(Aperture aperture, double depth, Func<double, double> freedom)
    {
        var levels = ScalesUnderLine.Select(scale => (
            Centres(aperture.From - 1.5 * depth, aperture.To + 1.5 * depth, Spacing * scale.Lateral * depth),
            Centres(0, -1.6 * depth, -Spacing * scale.Vertical * depth), scale.Size));
        return new(levels, Downwards, mask: null);

        // Under an open top the grid reaches above the line. There, as in solvers, the medium repeats its top row.
        Bump[] Downwards(Axis x2, Axis centres, double size)
        {
            int above = (int)Math.Max(0, x2.IndexOf(0));
            var bumps = Bumps(centres, new(x2[above], x2.Step, x2.Count - above),
                z => size * freedom(z) * (Top + (1 - Top) * Math.Min(1, -z / depth)));
            return Array.ConvertAll(bumps, bump => bump is { First: 0, Values: [not 0 and var top, ..] }
                ? new(0, [.. Enumerable.Repeat(top, above), .. bump.Values])
                : bump with { First = above + bump.First });
        }
    }

    /// <param name="ring">The bumps cover the square around it.</param>
    /// <param name="freedom">A factor on all bumps, at each point. Where it is 0, the model is held.</param>
    public static ModelSpace InRing(Ring ring, Func<double, double, double> freedom)
    {
        double radius = ring.Radius;
        var levels = DeviationsInRing.Select(deviation => (
            Centres(ring.CenterX1 - radius, ring.CenterX1 + radius, Spacing * deviation * radius),
            Centres(ring.CenterX2 + radius, ring.CenterX2 - radius, -Spacing * deviation * radius),
            SizeInRing / Math.Sqrt(deviation)));
        return new(levels, (x2, centres, size) => Bumps(centres, x2, _ => size), freedom);
    }

    /// <summary>The penalty on coefficients: quadratic for plausible ones and linear for large ones. Adds its gradient.</summary>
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

    /// <summary>
    /// By how much to raise what counts as plausible for each bump. Where the data have already asked for large coefficients,
    /// also of the next wider bumps, more may follow. So edges can sharpen while smooth parts stay smooth.
    /// </summary>
    public double[] Allowances(double[] coefficients)
    {
        var allowances = new double[Count];
        int at = 0;
        Field? wider = null;
        foreach (var (across, down, _) in _levels)
        {
            var squares = Squares(coefficients, at, across, down);
            var level = new Field("", across, down, Gaussian.Smooth(squares, 1, 1).PointwiseSqrt());
            for (int j = 0; j < down.Count; j++)
                for (int i = 0; i < across.Count; i++)
                {
                    double asked = double.MaxNumber(level.Values.At(j, i), wider?.At(across[i], down[j]) ?? 0);
                    allowances[at++] = Math.Clamp(2 * asked, 1, 50);
                }
            wider = level;
        }
        return allowances;
    }

    /// <summary>The mean square of the values of each bump and its neighbours of the same size.</summary>
    public double[] LocalSquares(double[] values)
    {
        List<double> means = [];
        foreach (var (across, down, _) in _levels)
            means.AddRange(Gaussian.Smooth(Squares(values, means.Count, across, down), 2, 0.7).ToRowMajorArray());
        return [.. means];
    }

    public Sampled On(Axis x1, Axis x2)
    {
        var bumps = _levels.Select(level => (Bumps(level.Across, x1, _ => 1), _downwards(x2, level.Down, level.Size)));
        double[]? mask = _mask is null ? null : Field.From("", x1, x2, _mask).Values.ToRowMajorArray();
        return new(x1.Count, x2.Count, Count, [.. bumps], mask);
    }

    /// <summary>The squares of the values of one size of bumps, which begin at an index, on their grid.</summary>
    private static Matrix<double> Squares(double[] values, int at, Axis across, Axis down) => Matrix<double>.Build
        .DenseOfRowMajor(down.Count, across.Count, values[at..(at + down.Count * across.Count)]).PointwisePower(2);

    private static Axis Centres(double from, double to, double step) => new(from - step, step, (int)((to - from) / step) + 3);

    /// <summary>Bumps whose squares add up to the square of the size.</summary>
    private static Bump[] Bumps(Axis centres, Axis nodes, Func<double, double> size)
    {
        double width = centres.Step / Spacing / nodes.Step, height = Math.Sqrt(Spacing / Math.Sqrt(Math.PI));
        // A bump that is narrower than the grid can show is spread out, keeping its area.
        double shown = Math.Max(width, 0.6);
        return Array.ConvertAll(centres.ToArray(), centre =>
        {
            double middle = nodes.IndexOf(centre);
            int first = (int)Math.Clamp(middle - 5 * shown, 0, nodes.Count);
            int end = (int)Math.Clamp(middle + 5 * shown + 1, 0, nodes.Count);
            return new Bump(first, [.. Enumerable.Range(first, end - first).Select(i =>
                height * width / shown * size(nodes[i]) * Math.Exp(-Math.Pow((i - middle) / shown, 2) / 2))]);
        });
    }

    internal sealed record Bump(int First, double[] Values);

    /// <summary>The bumps on one grid.</summary>
    internal sealed class Sampled(int columns, int rows, int count, (Bump[] Across, Bump[] Down)[] levels, double[]? mask)
    {
        /// <summary>The change at the nodes, row by row.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double[] Expand(double[] coefficients)
        {
            double[] change = new double[columns * rows], row = new double[columns];
            int at = 0;
            foreach (var (across, down) in levels)
                foreach (var (top, profile) in down)
                {
                    Array.Clear(row);
                    foreach (var (left, values) in across) Simd.AddScaled(row.AsSpan(left), coefficients[at++], values);
                    for (int j = 0; j < profile.Length; j++) Simd.AddScaled(change.AsSpan((top + j) * columns), profile[j], row);
                }
            if (mask is not null) Simd.Multiply(change, mask);
            return change;
        }

        /// <summary>The transpose of <see cref="Expand"/>.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double[] Collect(double[] atNodes)
        {
            if (mask is not null) Simd.Multiply(atNodes = [.. atNodes], mask);
            double[] coefficients = new double[count], row = new double[columns];
            int at = 0;
            foreach (var (across, down) in levels)
                foreach (var (top, profile) in down)
                {
                    Array.Clear(row);
                    for (int j = 0; j < profile.Length; j++)
                        Simd.AddScaled(row, profile[j], atNodes.AsSpan((top + j) * columns, columns));
                    foreach (var (left, values) in across) coefficients[at++] = Simd.Dot(values, row.AsSpan(left));
                }
            return coefficients;
        }
    }
}
