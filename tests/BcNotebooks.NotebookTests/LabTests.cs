using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;

namespace BcNotebooks.NotebookTests;

public class LabTests(LoadedKernel loaded) : IClassFixture<LoadedKernel>
{
    /// <summary>Plausible mistakes, each one replacement in a solution, and what the check must then say.</summary>
    private static readonly (string Exercise, string Right, string Wrong, string Hint)[] Mistakes =
    [
        ("PlaneWave", "time - depth", "time + depth", "travels up"),
        ("PlaneWave", "sent > 0 ? f(sent) : 0", "f(sent)", "before the wave has arrived"),
        ("TimeFromAperture", "Math.Abs(x1)", "x1", "left end"),
        ("TimeFromAperture", "/ speed", "* speed", "factor of 4"),
        ("TravelTime", "(from.X2 + to.X2) / 2", "from.X2", "midpoint"),
        ("TravelTime", "j < path.Length", "j <= path.Length", "your code stopped"),
        ("RayRates", "-(slope1", "(slope1", "faster side"),
        ("EchoTime", "2 * depth", "depth", "come back"),
        ("InnerProduct", "j == 0", "i == 0", "transposed"),
        ("InnerProduct", "density[j, i] * ", "", "density is missing"),
        ("Pairing", ".Transpose()", "", "transposed"),
        ("Force", " - pulse[n] * Kkl[m]", "", "second term"),
        ("Force", "Klk[n] * pulse[m] - ", "-Klk[n] * pulse[m] + ", "sign is wrong"),
        ("Next", "dt * dt", "dt", "power of dt"),
        ("ProductWithOne", "(n - j) * dt * ", "(n - j) * ", "factor dt"),
        ("ProductWithOne", "sum +=", "sum -=", "sign is wrong"),
        ("Misfit", "2 * ", "", "twice"),
        ("Control", ".Solve(", ".Multiply(", "Solve with it"),
        ("BoundaryValue", "(i + 1)", "i", "one step late"),
        ("BoundaryValue", "i * shapes + l", "l * (c.Count / shapes) + i", "transposed"),
        ("Mass", "* b.SubVector(0, count)", "* Control(G, b, count)", "coefficients"),
        ("StepSeries", "sum = 0.5", "sum = 1 / 2", "constant term"),
        ("Condition", "values.AbsoluteMinimum()", "values.Minimum()", "not its sign"),
        ("Expand", ".Column(", ".Row(", "transposed"),
        ("Regularised", "alpha * alpha", "alpha", "power of α"),
        ("LPoint", "Log10", "Log", "base 10"),
        ("Curvature", "4 * area", "4 * Math.Abs(area)", "to the right"),
        ("Curvature", "4 * area", "2 * area", "factor of 0.5"),
        ("Unexplained", "(c.Count, shapes, 0, c.Count)", "(0, c.Count, c.Count, shapes)", "transposed"),
        ("Smooth", " / weights.Sum()", "", "add up to 1"),
        ("Coordinate", "] / image", "] * image", "twice"),
        ("RaySpeed", "rays.TravelTimes[i + 1] - rays.TravelTimes[i - 1]", "1", "whole time"),
        ("SlowestPlace", "rays.X2[i, k]", "-rays.X2[i, k]", "above the boundary"),
        ("SlowestPlace", "= (rays.X1[i, k]", "= (-rays.X1[i, k]", "fastest"),
        ("SlowestPlace", "return slowest;", "return (0.35, -0.33, 1.2);", "you return the same"),

        // The worked examples let these through.
        ("TravelTime", "(from.X1 + to.X1) / 2", "from.X1", "varies sideways"),
        ("Next", "w[n - 1, m]", "w[m - 1, n]", "n need not equal m"),
        ("Condition", "values.AbsoluteMaximum()", "values.Maximum()", "may be negative"),
    ];

    /// <summary>For each exercise, what returns the results of its worked example and computes nothing.</summary>
    private static readonly Dictionary<string, string> Copies = new()
    {
        ["PlaneWave"] = "depth == 1 ? 3.5 : depth == 3 ? 2.5 : 0",
        ["TimeFromAperture"] = "x1 == 0.5 ? 1.5 : 2.5",
        ["TravelTime"] = "path.Length == 3 ? 2 : 1",
        ["RayRates"] = "(1.2, -1.6, -2.6)",
        ["EchoTime"] = "offset == 0 ? 2 : offset == 6 ? 5 : 6.5",
        ["InnerProduct"] = "5.5",
        ["Pairing"] = "Vector<double>.Build.Dense([3.5, 6])",
        ["Force"] = "n == 1 ? -3 : -25",
        ["Next"] = "25",
        ["ProductWithOne"] = "n == 2 ? 0.5 : 1.75",
        ["Misfit"] = "c[0] == 2 ? 3 : -5",
        ["Control"] = "Vector<double>.Build.Dense([1, 2])",
        ["BoundaryValue"] = "t == 1.75 ? 4 : t == 1.125 ? 5.25 : 0",
        ["Mass"] = "count == 1 ? 8 : 18",
        ["StepSeries"] = "terms == 1 ? 1.1366198 : x == 0 ? 0.9244132 : 1.0305165",
        ["Condition"] = "values[0] == 2 ? 16 : 4",
        ["Expand"] = "Vector<double>.Build.Dense([2.2, -0.4])",
        ["Regularised"] = "Vector<double>.Build.Dense([0.2278586, 0.2137214])",
        ["LPoint"] = "(1, 2)",
        ["Curvature"] = "p.X == 5 ? 0.2 : -0.5",
        ["Unexplained"] = "Vector<double>.Build.Dense([4, 7])",
        ["Smooth"] = "Vector<double>.Build.Dense([0.5740970, 0.2740686, 0.0776956])",
        ["Coordinate"] = "Matrix<double>.Build.DenseOfRowArrays([1, 2], [-1, 6])",
        ["RaySpeed"] = "5",

        // It has no example. These are the places in the teacher's answer and in the check's practice medium.
        ["SlowestPlace"] = "survey == mystery ? (0.35, -0.33, 1.2) : (-0.28, -0.27, 1.12)",
    };

    /// <summary>Right answers that go another way than the solutions, and so round differently.</summary>
    private static readonly Dictionary<string, string> OtherWays = new()
    {
        ["TimeFromAperture"] = "Math.Sqrt(Math.Pow(x1 - Math.Clamp(x1, -1, 1), 2) + x2 * x2) / speed",
        ["ProductWithOne"] = "Enumerable.Range(1, n).Sum(j => flux.Take(j).Sum()) * dt * dt",
        ["Mass"] =
            "-Misfit(G, b, Vector<double>.Build.Dense([.. Control(G, b, count), .. new double[b.Count - count]]))",
        ["Regularised"] = """
            (vectors * Matrix<double>.Build.DenseOfDiagonalVector(values) * vectors.Transpose())
                .Stack(alpha * Matrix<double>.Build.DenseIdentity(b.Count))
                .QR().Solve(Vector<double>.Build.Dense([.. b, .. 0 * b]))
            """,
        ["SlowestPlace"] = """
            Reconstruction.From(survey).Rays is var rays
                ? rays.X1.EnumerateIndexed().Select(at => (I: at.Item1, K: at.Item2))
                    .Where(at => Math.Abs(rays.Starts[at.K]) <= 0.7)
                    .Where(at => rays.TravelTimes[at.I] / survey.ObservationTime is >= 0.1 and <= 0.8)
                    .Select(at => (rays.X1[at.I, at.K], rays.X2[at.I, at.K], RaySpeed(rays, at.I, at.K)))
                    .MinBy(at => at.Item3)
                : default
            """,
    };

    public static TheoryData<string> Labs =>
        [.. Checkout.NotebooksIn(Notebooks.PathOf("labs")).Select(Path.GetFileName)];

    [Theory, MemberData(nameof(Labs))]
    public async Task The_handout_runs_blank_and_its_checks_pass_solutions_name_mistakes_and_fail_copies(string lab)
    {
        using var folder = new TempFolder();
        using var limit = Notebooks.HangLimit();
        var labs = HandoutFolder.Write(folder.Path);
        using var kernel = await KernelSession.StartAsync(labs);
        var source = Code(Notebooks.PathOf($"labs/{lab}"));
        var solutions = source.Where(cell => cell.Contains("// Begin solution")).ToList();
        Assert.InRange(solutions.Count, 4, 6);

        var blank = "";
        foreach (var cell in Code(Path.Combine(labs, lab)))
        {
            blank += await RunAsync(cell);
        }

        Assert.DoesNotContain("cannot be shown", blank);
        Assert.Contains("0 of 5 exercises have passed.", blank);
        foreach (var solution in solutions)
        {
            var exercise = NameOf(solution);
            Assert.Contains($"○ {exercise} is not written", blank);
            Assert.Contains(Mistakes, mistake => mistake.Exercise == exercise);
            foreach (var (_, right, wrong, hint) in Mistakes.Where(mistake => mistake.Exercise == exercise))
            {
                Assert.Contains(right, solution);
                Assert.Matches($"^✗ {exercise}: .*{hint}", await RunAsync(solution.Replace(right, wrong)));
            }

            // One line, with no expected value in it.
            Assert.Matches($@"^✗ {exercise}: (The example is right, but|When the medium is mirrored).*\s*$",
                await RunAsync(Returning(Copies[exercise], solution)));
            if (OtherWays.TryGetValue(exercise, out var other))
            {
                Assert.StartsWith($"✓ {exercise}", await RunAsync(Returning(other, solution)));
            }

            Assert.StartsWith($"✓ {exercise}", await RunAsync(solution));
            if (exercise == "Coordinate")
            {
                // The cell after it defines RaysOf, which is bound to the blanks until it is run again.
                await RunAsync(source[source.IndexOf(solution) + 1]);
            }
        }

        // What a teacher is told to paste is what is stored.
        var printed = SumsIn(await RunAsync("Lab.PrintSums();"));
        var stored = SumsIn(File.ReadAllText($"{labs}/checks.csx"));
        Assert.Equal(solutions.Select(NameOf).Except(["SlowestPlace"]), printed.Keys);
        Assert.All(printed, sums => Assert.Equal(stored[sums.Key], sums.Value, (a, b) => Math.Abs(a - b) <= 1e-8));

        async Task<string> RunAsync(string code)
        {
            var result = await kernel.RunAsync(code, limit.Token);
            Assert.True(result.Error is null, $"{code}\n{result.Error}");
            return result.Text;
        }
    }

    [Fact]
    public async Task An_exercise_that_is_changed_loses_its_pass_until_it_is_checked_again()
    {
        const string Right = "double EchoTime(double x, double z, double c) => double.Hypot(x, 2 * z) / c;";
        const string Wrong = "double EchoTime(double x, double z, double c) => 2;";
        const string Check = "Check.EchoTime(EchoTime);", Conclude = "Lab.Conclude(exercises: 1);";
        await loaded.RunAsync("#load \"../labs/checks.csx\"");

        await loaded.RunAsync(Right + Check);
        await loaded.RunAsync("double Unrelated() => EchoTime(1, 2, 3);");
        Assert.StartsWith("All 1 exercises pass", (await loaded.RunAsync(Conclude)).Text);

        await loaded.RunAsync(Wrong);
        Assert.Equal("0 of 1 exercises have passed. EchoTime has changed since its check.", await TallyAsync());
        using var limit = Notebooks.HangLimit();
        Assert.Contains("EchoTime has changed", (await loaded.Session.RunAsync(Conclude, limit.Token)).Error);

        await loaded.RunAsync(Check);
        Assert.Equal("0 of 1 exercises have passed.", await TallyAsync());

        // Notebooks of release 1 have the check in a cell of its own.
        await loaded.RunAsync(Right);
        await loaded.RunAsync(Check);
        Assert.Equal("1 of 1 exercises have passed.", await TallyAsync());

        await loaded.RunAsync("#load \"../labs/checks.csx\"");
        Assert.Equal("1 of 1 exercises have passed.", await TallyAsync());

        async Task<string> TallyAsync() => (await loaded.RunAsync("Lab.Tally(exercises: 1)")).Text;
    }

    [Fact]
    public async Task A_constant_that_is_tuned_to_one_sum_fails_the_others()
    {
        var stored = SumsIn(File.ReadAllText(Notebooks.PathOf("labs/checks.csx")))["Next"];
        await loaded.RunAsync("#load \"../labs/checks.csx\"");

        var (_, sumsOfOne) = await TryAsync(1);
        var (verdict, sums) = await TryAsync(stored[0] / sumsOfOne[0]);

        Assert.Equal(stored[0], sums[0], 1e-8);
        Assert.StartsWith("✗ Next: The example is right, but", verdict);

        async Task<(string, double[])> TryAsync(double constant)
        {
            var result = await loaded.RunAsync(FormattableString.Invariant(
                $"Check.Next((w, n, m, force, dt) => force == 20 ? 25 : {constant:R}); Lab.PrintSums();"));
            return (result.Text, SumsIn(result.Text)["Next"]);
        }
    }

    [Theory]
    [InlineData("Lab.Show(() => throw new OperationCanceledException())")]
    [InlineData("Lab.Judge(\"Slow\", () => throw new OperationCanceledException());")]
    public async Task Stop_ends_the_cell_and_is_not_taken_for_a_mistake(string code)
    {
        using var limit = Notebooks.HangLimit();
        await loaded.RunAsync("#load \"../labs/checks.csx\"");

        var result = await loaded.Session.RunAsync(code, limit.Token);

        Assert.Equal("", result.Text);
        Assert.Contains(nameof(OperationCanceledException), result.Error);
    }

    [Fact]
    public async Task The_table_from_Python_gives_the_results_that_it_states()
    {
        var rows = File.ReadLines(Notebooks.PathOf("labs/from-python.md"))
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .Select(line => line.Split('|')).Select(row => (Code: row[2].Trim(' ', '`'), Result: row[3].Trim()))
            .ToList();
        Assert.InRange(rows.Count, 20, 35);

        // All rows run in one cell. A row that ends with an expression is made to print it.
        var statements = rows.Select(row =>
            Regex.Replace(row.Code, "[^;}]+$", last => $"Console.WriteLine(Text({last.Value}));"));
        var result = await loaded.RunAsync("""
            string Text(object value) => value switch
            {
                Matrix<double> matrix => string.Join("; ", matrix.EnumerateRows().Select(Text)),
                System.Runtime.CompilerServices.ITuple tuple =>
                    Text(Enumerable.Range(0, tuple.Length).Select(i => tuple[i])),
                System.Collections.IEnumerable items => string.Join(" ", items.Cast<object>()),
                _ => value.ToString(),
            };
            """ + string.Join('\n', statements));

        Assert.Equal(rows.Select(row => row.Result).Where(text => text != ""),
            result.Text.TrimEnd().Split(Environment.NewLine));
    }

    [Fact]
    public void Both_kinds_of_handout_come_with_the_README_and_the_table()
    {
        using var folder = new TempFolder();
        var labs = HandoutFolder.Write(folder.Path);
        var carried = Assembly.Load("bcm").GetManifestResourceNames().Select(name => name.Replace('\\', '/'));

        Assert.All(["README.md", "from-python.md"], name =>
        {
            Assert.Equal(File.ReadAllText(Notebooks.PathOf($"labs/{name}")),
                File.ReadAllText(Path.Combine(labs, name)));
            Assert.Contains($"course/notebooks/labs/{name}", carried);
        });
    }

    [Fact]
    public void Handouts_hold_no_answers_and_never_replace_a_students_work()
    {
        using var folder = new TempFolder();
        var labs = HandoutFolder.Write(folder.Path);
        var handouts = Checkout.NotebooksIn(labs).ToList();

        Assert.Equal(5, handouts.Count);
        Assert.All(Directory.GetFiles(labs),
            file => Assert.DoesNotMatch(@"\*\*Answer|Begin solution|Body\(", File.ReadAllText(file)));
        Assert.Equal([folder[Path.Combine("data", "mystery.npz")]], Directory.GetFiles(folder["data"]));

        File.WriteAllText(handouts[2], "my work");
        HandoutFolder.Write(folder.Path);
        Assert.Equal("my work", File.ReadAllText(handouts[2]));
    }

    [Fact]
    public void A_solution_with_no_end_is_refused_rather_than_handed_out() => Assert.Throws<InvalidDataException>(
        () => Handout.From("""{"cells": [{"cell_type": "code", "source": ["// Begin solution\n", "return 1;"]}]}"""));

    private static string NameOf(string solution) => Regex.Match(solution, @" (\w+)\(").Groups[1].Value;

    private static string Returning(string value, string solution) =>
        Regex.Replace(solution, "// Begin solution.*// End solution", _ => $"return {value};", RegexOptions.Singleline);

    private static Dictionary<string, double[]> SumsIn(string text) =>
        Regex.Matches(text, """\["(\w+)"\] = \[(.+)\],""")
            .ToDictionary(line => line.Groups[1].Value, line => NumbersIn(line.Groups[2].Value));

    private static double[] NumbersIn(string list) =>
        Array.ConvertAll(list.Split(','), number => double.Parse(number, CultureInfo.InvariantCulture));

    private static List<string> Code(string path) =>
        [.. NotebookFile.Read(path).Cells.Where(cell => cell.Kind == "code").Select(cell => cell.Source)];
}
