// The checks of the exercises. Each has an example small enough to work by hand, its result, a trial with random
// inputs, and what the usual mistakes give on the example.
#load "lab.csx"

using System;
using System.Collections.Generic;
using System.Linq;
using BcNotebooks;
using static System.Math;
using Mat = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vec = MathNet.Numerics.LinearAlgebra.Vector<double>;

static class Check
{
    // Lab 1

    public static void PlaneWave(Func<Func<double, double>, double, double, double, double> answer) => Compare(
        nameof(PlaneWave), "f(t) = 1 + t, speed 2, time 3, at the depths 1, 3 and 10",
        () => new[] { 1, 3, 10 }.Select(depth => answer(t => 1 + t, 2, depth, 3)), [3.5, 2.5, 0],
        new("another f, and other speeds, depths and times", r => [answer(Cos, Positive(r), Positive(r), Positive(r))]),
        ([3.5, 2.5, -1], "The medium moves before the wave has arrived."),
        ([4.5, 5.5, 9], "This wave travels up, not down. Look at the sign of the delay."),
        ([2, 0, 0], "A faster wave should be delayed less, not more."));

    public static void TravelTime(Func<Medium, (double X1, double X2)[], double> answer) => Compare(
        nameof(TravelTime), "c = 1 − x², on the paths (0, 0), (3, −4), (3, −6) and (0, 0), (0, −2)",
        () => [answer(Earth, [(0, 0), (3, -4), (3, -6)]), answer(Earth, [(0, 0), (0, -2)])], [2, 1],
        new("longer paths, and a speed that also varies sideways", r =>
        {
            var path = Enumerable.Range(0, r.Next(2, 8)).Select(_ => (Any(r), -Positive(r))).ToArray();
            return [answer(Medium.FromSpeed((x1, x2) => 2 + Sin(x1) - x2), path)];
        }),
        ([27, 4], "In a faster medium your time grows. It should shrink."),
        ([5.4, 2], Midpoint), ([9.0 / 7, 2.0 / 3], Midpoint),
        ([5.0 / 3, 1], "A length lacks its lateral part."),
        ([5.0 / 3, 0], "The last piece is missing."));

    public static void RayRates(Func<double, double, double, double, (double, double, double)> answer) => Compare(
        nameof(RayRates), "speed 2, slopes 1 and 3, sin ψ = 0.6, cos ψ = 0.8",
        () => Items(answer(2, 1, 3, Asin(0.6))), [1.2, -1.6, -2.6],
        new("other speeds, and slopes and angles of both signs",
            r => Items(answer(Positive(r), Any(r), Any(r), Any(r)))),
        ([1.2, -1.6, 2.6], "Your ray turns towards the faster side."),
        ([1.2, 1.6, -2.6], "Your ray goes up. Below the boundary x² is negative."),
        ([0.6, -0.8, -2.6], "The speed is missing from the motion."),
        ([1.2, -1.6, -3], "Sine and cosine have changed places in the turn."),
        ([1.2, -1.6, 1], "The direction across the ray is not at a right angle to it."));

    public static void TimeFromAperture(Func<double, double, double, double> answer) => Compare(
        nameof(TimeFromAperture), "speed 2, at (0.5, −3), (4, −4) and (−5, −3)",
        () => [answer(0.5, -3, 2), answer(4, -4, 2), answer(-5, -3, 2)], [1.5, 2.5, 2.5],
        new("other speeds, and points under and beside the aperture", r => [answer(Any(r), -Positive(r), Positive(r))]),
        ([1.5, 2, 1.5], "This holds only under the aperture. Beside it, which of its points is nearest?"),
        ([1.5, 2.5, 1.5], "The left end of the aperture is forgotten."),
        ([Sqrt(9.25) / 2, Sqrt(8), Sqrt(8.5)],
            "You measure from the centre of the aperture, not from its nearest point."));

    public static void EchoTime(Func<double, double, double, double> answer) => Compare(
        nameof(EchoTime), "speed 2, with (offset, depth) = (0, 2), (6, 4) and (−5, 6)",
        () => [answer(0, 2, 2), answer(6, 4, 2), answer(-5, 6, 2)], [2, 5, 6.5],
        new("other offsets, depths and speeds", r => [answer(Any(r), Positive(r), Positive(r))]),
        ([1, Sqrt(13), Sqrt(15.25)], "The wave has to come back too."),
        ([2, Sqrt(52), Sqrt(61)], "Each leg covers only a part of the offset."),
        ([2, 4, 6], "The offset is missing."));

    // Lab 2

    public static void InnerProduct(Func<Mat, Mat, Mat, double, double> answer) => Compare(
        nameof(InnerProduct), "u = [1 2; 3 4], v = [2 2; 1 2], density = [1 2; 3 1], cell 0.5",
        () => [answer(M([1, 2], [3, 4]), M([2, 2], [1, 2]), M([1, 2], [3, 1]), 0.5)], [5.5],
        new("3 rows, 5 columns and other cells",
            r => [answer(Any(r, 3, 5), Any(r, 3, 5), Positive(r, 3, 5), Positive(r))]),
        ([6.75], "The nodes on the boundary have too much weight."),
        ([3.5], "The density is missing."),
        ([2.75], "You divide by the density."),
        ([11], "A cell has an area, not a length."),
        ([22], "The area of a cell is missing."),
        ([5.375], "The indices are transposed: the boundary is row 0, not column 0."));

    public static void Pairing(Func<Mat, Vec, double, Vec> answer) => Compare(
        nameof(Pairing), "response = [1 2; 3 5], shape = [1 2], spacing 0.5",
        () => answer(M([1, 2], [3, 5]), V(1, 2), 0.5), [3.5, 6],
        new("4 receivers, 6 times and other spacings", r => answer(Any(r, 4, 6), Any(r, 4), Positive(r))),
        ([2.5, 6.5], "The indices are transposed: you sum over the times, not over the receivers."),
        ([7, 12], "The spacing, the dγ of the integral, is missing."),
        ([2, 3.5], "The shape is missing."));

    public static void Force(Func<Vec, Vec, Vec, int, int, double> answer) => Compare(
        nameof(Force), "Klk = [1 2 3], Kkl = [5 7 11], pulse = [0 1 4], with (n, m) = (1, 2) and (2, 1)",
        () => new[] { 1, 2 }.Select(n => answer(V(1, 2, 3), V(5, 7, 11), V(0, 1, 4), n, 3 - n)), [-3, -25],
        new("longer records, and any n and m", r => [answer(Any(r, 7), Any(r, 7), Any(r, 7), r.Next(7), r.Next(7))]),
        ([-25, -3], "The times t and s have changed places."),
        ([19, 31], "The two terms of Green's formula have opposite signs."),
        ([8, 3], "The second term of Green's formula is missing."),
        ([25, 3], "Klk and Kkl have changed places."),
        ([5, -5], "Both terms use the response of the same wave."));

    public static void Next(Func<Mat, int, int, double, double, double> answer) => Compare(
        nameof(Next), "w = [1 3 4; 7 11 16; 0 0 0], n = m = 1, force 20, dt = 0.5",
        () => [answer(M([1, 3, 4], [7, 11, 16], [0, 0, 0]), 1, 1, 20, 0.5)], [25],
        new("other forces and steps, and n need not equal m",
            r => [answer(Any(r, 6, 8), r.Next(1, 5), r.Next(1, 7), Any(r), Positive(r))]),
        ([20], "The force is missing."),
        ([30], "The force has the wrong power of dt."),
        ([40], "The force lacks its factor."),
        ([15], "The force has the wrong sign."),
        ([31], "The earlier row has the wrong sign."),
        ([28], "The earlier row is missing."),
        ([1], "The indices are transposed: t is the row."));

    public static void ProductWithOne(Func<Vec, int, double, double> answer) => Compare(
        nameof(ProductWithOne), "flux = [0 2 3 7 9], dt = 0.5, with n = 2 and 3",
        () => new[] { 2, 3 }.Select(n => answer(V(0, 2, 3, 7, 9), n, 0.5)), [0.5, 1.75],
        new("longer records, any n and other steps", r => [answer(V([0, .. Any(r, 8)]), r.Next(9), Positive(r))]),
        ([1, 2.5], "You integrate once. The flux is a second derivative."),
        ([0.5, 2], "Early flux has had longer to act, so it should weigh more, not less."),
        ([1, 3.5], "A factor dt is missing: each integration brings one."));

    // Lab 3

    public static void Misfit(Func<Mat, Vec, Vec, double> answer) => Compare(
        nameof(Misfit), "G = [2 1; 1 3], b = [1 4], with c = [2 1] and [0 1]",
        () => new[] { V(2, 1), V(0, 1) }.Select(c => answer(Small, V(1, 4), c)), [3, -5],
        new("5 waves", r => [answer(Gram(r, 5), Any(r, 5), Any(r, 5))]),
        ([9, -1], "The mixed term occurs twice in a square."),
        ([27, 11], "The mixed term has the wrong sign."),
        ([15, 3], "The mixed term is missing."),
        ([38, 2], "G is used twice. It holds products of two waves already."));

    public static void Control(Func<Mat, Vec, int, Vec> answer) => Compare(
        nameof(Control), "G = [2 1 1; 1 3 1; 1 1 4], b = [4 7 3], count 2",
        () => answer(M([2, 1, 1], [1, 3, 1], [1, 1, 4]), V(4, 7, 3), 2), [1, 2],
        new("6 waves, and any count", r => answer(Gram(r, 6), Any(r, 6), r.Next(1, 7))),
        ([1, 2, 0], "Return only the first `count` coefficients."),
        ([15, 25], "You multiply by the matrix. Solve with it."),
        ([2, 7.0 / 3], "You use only the diagonal, but the waves are not orthogonal."),
        ([25.0 / 11, 2.0 / 11], "You take the deepest waves. The shallowest come first."));

    public static void BoundaryValue(Func<Controls, Vec, double, double, double> answer) => Compare(
        nameof(BoundaryValue),
        "φ = [2 3], θ(s) = s for 0 < s < 1 steps, T = 2, Δ = 0.5, c = [1 2 3 5], at t = 1.75, 1.125 and 0.25",
        () => new[] { 1.75, 1.125, 0.25 }.Select(t => answer(Ramps(2, 4, 2, 1), V(1, 2, 3, 5), 1, t)), [4, 5.25, 0],
        new("3 shapes, other positions and times, and pulses that overlap", r =>
        {
            double end = Positive(r), t = end * r.NextDouble();
            return [answer(Ramps(3, 5, end, 2), Any(r, 3 * r.Next(3, 6)), Any(r) / 2, t)];
        }),
        ([0, 0, 4], "Your shallowest layer starts first. A wave that is to stay shallow must start last."),
        ([10.5, 0, 0], "Every pulse starts one step late."),
        ([5.5, 4.75, 0], "The indices are transposed: the shape runs fastest in c."),
        ([17.75, 2.625, 0], "The pulse takes its time in steps Δ."));

    public static void Mass(Func<Mat, Vec, int, double> answer) => Compare(
        nameof(Mass), "G = [2 1; 1 3], b = [4 7], with count 1 and 2",
        () => new[] { 1, 2 }.Select(count => answer(Small, V(4, 7), count)), [8, 18],
        new("6 waves, and any count", r => [answer(Gram(r, 6), Any(r, 6), r.Next(1, 7))]),
        ([4, 5], "This is the size of the coefficients, not of the wave."),
        ([Sqrt(8), Sqrt(18)], "The mass is the square of the norm."),
        ([2, 3], "The waves do not all have the same mass."));

    public static void StepSeries(Func<double, int, double> answer) => Compare(
        nameof(StepSeries), "(x, terms) = (0, 1), (0, 3) and (1/3, 3)",
        () => [answer(0, 1), answer(0, 3), answer(1.0 / 3, 3)], [0.5 + 2 / PI, 0.5 + 4 / (3 * PI), 0.5 + 5 / (3 * PI)],
        new("any x, and up to 12 terms", r => [answer(r.NextDouble(), r.Next(1, 13))]),
        ([2 / PI, 4 / (3 * PI), 5 / (3 * PI)], "The constant term is missing."),
        ([0.5 + 1 / PI, 0.5 + 2 / (3 * PI), 0.5 + 5 / (6 * PI)],
            "The cosines do not have the norm 1. Divide by their squared norm."),
        ([0.5, 0.5 + 2 / PI, 0.5 + 1 / PI], "The last term is missing."));

    // Lab 4

    public static void Condition(Func<Vec, double> answer) => Compare(
        nameof(Condition), "the eigenvalues [2 −0.5 8] and [4 1 2]",
        () => [answer(V(2, -0.5, 8)), answer(V(4, 1, 2))], [16, 4],
        new("more eigenvalues, and the largest in size may be negative", r => [answer(Eigenvalues(r, 6))]),
        ([-16, 4], "Only the size of an eigenvalue matters, not its sign."),
        ([1.0 / 16, 0.25], "The ratio is upside down."),
        ([4, 0.5], "The eigenvalues need not be sorted."));

    public static void Expand(Func<Vec, Mat, Vec, Vec> answer) => Compare(
        nameof(Expand), Eigenpairs,
        () => answer(V(2, 0.5), Turn(), V(2, 1)), [2.2, -0.4],
        new("5 eigenvalues, of both signs", r => answer(Eigenvalues(r, 5), Eigenvectors(r, 5), Any(r, 5))),
        ([1, -2], "These are the components along the eigenvectors. Put the vector together again."),
        ([2.8, 2.9], "This is G b. You need the inverse."),
        ([3.64, 2.48], "The indices are transposed: the eigenvectors are the columns."));

    public static void Regularised(Func<Vec, Mat, Vec, double, Vec> answer) => Compare(
        nameof(Regularised), Eigenpairs + ", α = 3",
        () => answer(V(2, 0.5), Turn(), V(2, 1), 3), Turned(4.0 / 13, -2.0 / 37),
        new("5 eigenvalues, of both signs, and other α",
            r => answer(Eigenvalues(r, 5), Eigenvectors(r, 5), Any(r, 5), Positive(r))),
        (Turned(4.0 / 7, -2.0 / 13), "The penalty has the wrong power of α."),
        (Turned(8.0 / 13, -1.0 / 37), "There is a factor λ too many. With α = 0 you should get the plain solution."),
        (Turned(0.4, -2.0 / 7), "This shifts the eigenvalues by α, which minimises something else."),
        (Turned(1, -2), "α has no effect."));

    public static void LPoint(Func<Mat, Vec, Vec, (double, double)> answer) => Compare(
        nameof(LPoint), "G = [2 1; 1 3], b = [194 292], c = [60 80]",
        () => Items(answer(Small, V(194, 292), V(60, 80))), [1, 2],
        new("5 waves", r => Items(answer(Gram(r, 5), Any(r, 5), Any(r, 5)))),
        ([10, 100], "The logarithms are missing."),
        ([2, 1], "The residual comes first."),
        ([Log(10), Log(100)], "Use logarithms to the base 10."),
        ([2, 4], "Use the norms, not their squares."));

    public static void Curvature(
        Func<(double X, double Y), (double X, double Y), (double X, double Y), double> answer) => Compare(
        nameof(Curvature), "the points (5, 0), (3, 4), (0, 5), and then (0, 2), (2, 0), (0, −2)",
        () => [answer((5, 0), (3, 4), (0, 5)), answer((0, 2), (2, 0), (0, -2))], [0.2, -0.5],
        new("circles with any centre", r => [answer((Any(r), Any(r)), (Any(r), Any(r)), (Any(r), Any(r)))]),
        ([0.2, 0.5], "A turn to the right should be negative."),
        ([5, -2], "This is the radius."));

    // Lab 5

    public static void Unexplained(Func<Mat, Vec, Vec, int, Vec> answer) => Compare(
        nameof(Unexplained), "G = [5 1 1 3; 1 6 2 1; 1 2 7 2; 3 1 2 8], b = [7 13 9 12], c = [1 2], 2 shapes",
        () => answer(M([5, 1, 1, 3], [1, 6, 2, 1], [1, 2, 7, 2], [3, 1, 2, 8]), V(7, 13, 9, 12), V(1, 2), 2), [4, 7],
        new("4 layers of 3 shapes, of which c covers up to 3",
            r => answer(Gram(r, 12), Any(r, 12), Any(r, 3 * r.Next(1, 4)), 3)),
        ([9, 12], "The part that the shallower waves explain is still in it."),
        ([14, 17], "You add what should be taken away."),
        ([0, 0], "These are the rows that c solves. Take those of the next layer."),
        ([2, 8], "The block of G is transposed."),
        ([-2, -6], "The columns of G must belong to the same waves as c."));

    public static void Smooth(Func<Vec, double[], double, Vec> answer) => Compare(
        nameof(Smooth), "the values [1 0 0] at the positions [0 3 6], width 3",
        () => answer(V(1, 0, 0), [0, 3, 6], 3), Spread(Exp(-0.5), Exp(-2)),
        new("6 values, and other positions and widths",
            r => answer(Any(r, 6), Axis.Between(-1, Positive(r), 6).ToArray(), 1 + Positive(r))),
        ([1, Exp(-0.5), Exp(-2)], "The weights of an average must add up to 1."),
        (Spread(Exp(-1), Exp(-4)), "A factor 2 is missing in the exponent."),
        (Spread(Exp(-1.5), Exp(-6)), "The width has the wrong power."),
        (Spread(Exp(-1.0 / 18), Exp(-4.0 / 18)), "You measure distances in indices, not in positions."));

    public static void Coordinate(Func<Mat, Mat, Mat> answer) => Compare(
        nameof(Coordinate), "image = [2 6; −4 3], imageOfOne = [2 3; 4 0.5]",
        () => answer(M([2, 6], [-4, 3]), M([2, 3], [4, 0.5]))?.ToRowMajorArray(), [1, 2, -1, 6],
        new("3 rows and 4 columns", r => answer(Any(r, 3, 4), Positive(r, 3, 4))?.ToRowMajorArray()),
        ([2, 6, -4, 3], "The factor β is still in it."),
        ([4, 18, -16, 1.5], "Now β is in it twice."),
        ([1, 0.5, -1, 1.0 / 6], "The ratio is upside down."),
        ([1, -1, 2, 6], "The indices are transposed."));

    public static void RaySpeed(Func<RayMap, int, int, double> answer) => Compare(
        nameof(RaySpeed), "the middle point of a ray through (1, 0), (3, −3), (7, −8) at the times 0, 0.5, 2",
        () => [answer(
            Rays([0, 0.5, 2], M([0, 1, 2], [1, 3, 4], [2, 7, 9]), -M([0, 0, 0], [1, 3, 2], [5, 8, 6])), 1, 1)],
        [5],
        new("longer rays, and i need not equal k",
            r => [answer(Rays([0, 0.3, 1, 1.2, 2], Any(r, 5, 4), -Positive(r, 5, 4)), r.Next(1, 4), r.Next(4))]),
        ([4], "The lateral motion is missing."),
        ([10], "This is a distance. Divide by the whole time that it took."),
        ([Sqrt(10) / 2], "The indices are transposed: you move along a wave front, not along a ray."),
        ([Sqrt(41) / 1.5], OneSided), ([Sqrt(13) / 0.5], OneSided));

    /// <summary>Judges on a practice medium and by a symmetry, so that this file need not know the mystery.</summary>
    public static void SlowestPlace(Func<Survey, (double X1, double X2, double Speed)> answer, Survey survey) =>
        Lab.Judge(nameof(SlowestPlace), () =>
        {
            var found = answer(survey);
            if (found.X2 > 0) return "Your point is above the boundary. Inside, x² is negative.";

            var (practice, slowest) = Practice.Value;
            string fault = FaultOnPractice(answer(practice), found, slowest);
            if (fault is not null) return $"On another survey, {fault}";

            double stretch = 1.2 + new Random(4).NextDouble() / 10;
            var (x1, x2, speed) = answer(Mirrored(survey, stretch));
            bool placeFollows = double.Hypot(x1 + found.X1, x2 - found.X2) < 0.1;
            bool speedFollows = Abs(speed * stretch / found.Speed - 1) < 0.03;
            if (placeFollows && speedFollows) return null;
            return "When the medium is mirrored and slowed down, your result does not follow. Take T from the survey.";
        });

    /// <summary>What is wrong with the place found in the practice medium, or null. Lengths are in km.</summary>
    static string FaultOnPractice((double, double, double) onPractice, (double, double, double) onMystery,
        (double X1, double X2, double Speed) truth)
    {
        var (x1, x2, speed) = onPractice;
        if (onPractice == onMystery) return "you return the same. Work from the argument `survey`.";
        if (double.Hypot(x1 + truth.X1, x2 - truth.X2) < 0.2) return "you find where the medium is fastest.";

        // The comparisons are negated so that NaN fails them.
        if (!(Abs(x1 - truth.X1) < 0.18))
            return "the lateral position is off. Keep to the core, and give x¹ rather than γ.";
        if (!(Abs(x2 - truth.X2) < 0.1))
            return "the depth is off. Keep to the core, and give x² rather than a travel time.";
        if (!(Abs(speed / truth.Speed - 1) < 0.06)) return "the speed is off. Is it in km/s? Did you smooth too much?";
        return null;
    }

    /// <summary>The survey of a medium with a slow spot and a fast one, and the slow one's place and speed.</summary>
    static readonly Lazy<(Survey, (double X1, double X2, double Speed))> Practice = new(() =>
    {
        var r = new Random(3);
        double x = -0.25 - r.NextDouble() / 10, z = 0.2 + r.NextDouble() / 10, background = 1.3 + r.NextDouble() / 10;
        double Spot(double x1, double x2) => Exp(-Pow(x1 / 0.4, 2) - Pow((x2 + z) / 0.2, 2));
        var medium = Medium.FromSpeed((x1, x2) => background * (1 - 0.2 * Spot(x1 - x, x2) + 0.1 * Spot(x1 + x, x2)));
        var survey = Survey.Simulate(medium, Controls.Gaussians(15).Shifted(20, observationTime: 0.5), cell: 1.0 / 64);
        return (survey, (x, -z, medium.SpeedAt(x, -z)));
    });

    /// <summary>The survey of the mirrored medium, in which everything takes longer by a factor.</summary>
    static Survey Mirrored(Survey survey, double stretch)
    {
        Mat Flipped(Mat rows) => Mat.Build.DenseOfRowVectors(rows.EnumerateRows().Reverse());
        var (receivers, times) = (survey.Receivers, survey.Times);
        return new(new(-receivers.End, receivers.Step, receivers.Count),
            new(stretch * times.Start, stretch * times.Step, times.Count),
            Flipped(Flipped(survey.Shapes).Transpose()).Transpose(), survey.Pulse,
            Enumerable.Range(0, survey.Shapes.RowCount).Reverse().Select(shape => Flipped(survey.Response(shape))),
            stretch * survey.ObservationTime, survey.Shifts, new(-survey.Aperture.To, -survey.Aperture.From));
    }

    /// <summary>What the trials of a right answer add up to. Lab.PrintSums() writes these lines.</summary>
    static readonly Dictionary<string, double[]> Sums = new()
    {
        ["PlaneWave"] = [6.59578224633, 5.17138192865, 6.98809586077, 5.80059659814],
        ["TimeFromAperture"] = [10.7676151495, 11.7317452223, 14.177903243, 12.3225857854],
        ["TravelTime"] = [19.0596729632, 19.856878204, 20.8508940682, 18.9323082099],
        ["RayRates"] = [-9.20437893094, -9.89193377049, -11.5152001847, -10.6120096981],
        ["EchoTime"] = [22.9013791072, 24.4555589097, 29.9940147205, 26.100031655],
        ["InnerProduct"] = [0.546280386797, 12.6604926834, 28.6864230606, 29.4643912235],
        ["Pairing"] = [29.7020823787, 19.0304255248, 7.4898650952, 9.19092054591],
        ["Force"] = [7.41446062223, 4.63603957542, 8.39184189737, 7.25906764203],
        ["Next"] = [-1.26732066691, -2.41996475554, 1.68767274888, 5.07822468866],
        ["ProductWithOne"] = [-161.747010479, -156.91030615, -190.493472994, -145.679929109],
        ["Misfit"] = [92.7855291846, 85.1690793169, 110.658535889, 85.1016063345],
        ["Control"] = [-1.20393127815, -1.00979754539, 0.645702872601, 1.1488268475],
        ["BoundaryValue"] = [-29.5463141801, -22.9611114874, -28.0386108212, -53.9506385891],
        ["Mass"] = [36.3644279068, 33.4458483601, 41.3363854493, 36.7540931044],
        ["StepSeries"] = [6.98121398927, 6.72398962349, 8.49419378248, 6.91619268652],
        ["Condition"] = [33.3021898251, 30.7017894319, 40.6278375445, 32.6378711724],
        ["Expand"] = [-0.836071660483, -6.30605219983, -8.69881334137, -6.82809507817],
        ["Regularised"] = [-1.19525733101, -1.9605108397, -1.26740442535, -2.35785965115],
        ["LPoint"] = [11.1269070868, 12.5568700441, 12.0357568012, 12.1756999224],
        ["Curvature"] = [-2.77653857365, -1.84831038813, -3.79856805576, -1.40906161738],
        ["Unexplained"] = [-2.76182405118, 3.49391640027, -0.348942233407, -2.43543781355],
        ["Smooth"] = [0.26479015115, -1.35932424162, -0.331568887427, -1.86039293527],
        ["Coordinate"] = [-45.9168674331, -36.9306480466, -47.2509684895, -46.15969194],
        ["RaySpeed"] = [21.0371580321, 16.5696881097, 24.1066915939, 17.5241086977],
    };

    static void Compare(string exercise, string example, Func<IEnumerable<double>> answer, double[] expected,
        Trial trial, params (double[] Values, string Hint)[] slips) =>
        Lab.Compare(exercise, example, answer, expected, trial, Sums.GetValueOrDefault(exercise, NotYetStored), slips);

    static double[] NotYetStored => [double.NaN, double.NaN, double.NaN, double.NaN];

    // Random inputs. Their sizes keep rounding errors small, however an answer is written.

    static double Any(Random r) => 4 * r.NextDouble() - 2;
    static Vec Any(Random r, int count) => Any(r, 1, count).Row(0);
    static Mat Any(Random r, int rows, int columns) => Filled(rows, columns, () => Any(r));
    static double Positive(Random r) => 0.5 + 1.5 * r.NextDouble();
    static Mat Positive(Random r, int rows, int columns) => Filled(rows, columns, () => Positive(r));
    static Vec Eigenvalues(Random r, int count) => Filled(1, count, () => Sign(Any(r)) * Positive(r)).Row(0);
    static Mat Eigenvectors(Random r, int count) => Any(r, count, count).GramSchmidt().Q;

    static Mat Gram(Random r, int count)
    {
        var waves = Any(r, 3 * count, count);
        return waves.TransposeThisAndMultiply(waves) / (3 * count);
    }

    static Mat Filled(int rows, int columns, Func<double> next) =>
        Mat.Build.Dense(rows, columns, [.. Enumerable.Range(0, rows * columns).Select(_ => next())]);

    // Parts of the examples. They are made anew each time, since an answer may change its arguments.

    const string Midpoint = "You take the speed at an end of each piece, not at its midpoint.";
    const string OneSided = "The difference is one-sided. Use the points before and after.";
    const string Eigenpairs = "the eigenvalues 2 and 0.5, with the eigenvectors (0.6, 0.8) and (−0.8, 0.6); b = [2 1]";

    static Medium Earth => Medium.FromSpeed((_, x2) => 1 - x2);
    static Controls Ramps(int shapes, int shifts, double time, double duration) =>
        Controls.Custom(shapes, (l, gamma) => l + 1 + gamma)
            .Shifted(shifts, time, Pulse.From(steps => steps, duration));
    static RayMap Rays(double[] times, Mat x1, Mat x2) =>
        new(Axis.Between(0, 2, x1.ColumnCount), times, x1, x2, times[^1]);
    static double[] Spread(double near, double far) =>
        [1 / (1 + near + far), near / (1 + 2 * near), far / (1 + near + far)];
    static Mat Small => M([2, 1], [1, 3]);
    static Mat Turn() => M([0.6, -0.8], [0.8, 0.6]);
    static double[] Turned(double first, double second) => (Turn() * V(first, second)).ToArray();
    static Mat M(params double[][] rows) => Mat.Build.DenseOfRowArrays(rows);
    static Vec V(params double[] values) => Vec.Build.Dense(values);
    static double[] Items(System.Runtime.CompilerServices.ITuple tuple) =>
        [.. Enumerable.Range(0, tuple.Length).Select(i => (double)tuple[i])];
}
