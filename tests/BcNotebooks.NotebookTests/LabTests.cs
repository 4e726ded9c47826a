using System.Text.RegularExpressions;

namespace BcNotebooks.NotebookTests;

public class LabTests
{
    /// <summary>Plausible mistakes, each made by one replacement in a solution, and what the check must then say.</summary>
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
    ];

    public static TheoryData<string> Labs => [.. Checkout.NotebooksIn(Notebooks.PathOf("labs")).Select(Path.GetFileName)];

    [Theory, MemberData(nameof(Labs))]
    public async Task The_handout_runs_blank_and_its_checks_pass_solutions_and_name_mistakes(string lab)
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
        foreach (var solution in solutions)
        {
            var exercise = Regex.Match(solution, @" (\w+)\(").Groups[1].Value;
            var check = source.SelectMany(cell => cell.Split('\n')).Single(line => line.Contains($"Check.{exercise}("));
            Assert.Contains($"○ {exercise} is not written", blank);
            Assert.Contains(Mistakes, mistake => mistake.Exercise == exercise);
            foreach (var (_, right, wrong, hint) in Mistakes.Where(mistake => mistake.Exercise == exercise))
            {
                Assert.Contains(right, solution);
                Assert.Matches($"^✗ {exercise}: .*{hint}", await RunAsync($"{solution.Replace(right, wrong)}\n{check}"));
            }

            Assert.StartsWith($"✓ {exercise}", await RunAsync($"{solution}\n{check}"));
            if (exercise == "Coordinate")
            {
                // The cell after it defines RaysOf, which is bound to the blanks until it is run again.
                await RunAsync(source[source.IndexOf(solution) + 1]);
            }
        }

        async Task<string> RunAsync(string code)
        {
            var result = await kernel.RunAsync(code, limit.Token);
            Assert.True(result.Error is null, $"{code}\n{result.Error}");
            return result.Text;
        }
    }

    [Fact]
    public void Handouts_hold_no_answers_and_never_replace_a_students_work()
    {
        using var folder = new TempFolder();
        var labs = HandoutFolder.Write(folder.Path);
        var handouts = Checkout.NotebooksIn(labs).ToList();

        Assert.Equal(5, handouts.Count);
        Assert.All(Directory.GetFiles(labs), file => Assert.DoesNotMatch(@"\*\*Answer|Begin solution|Body\(", File.ReadAllText(file)));
        Assert.Equal([folder[Path.Combine("data", "mystery.npz")]], Directory.GetFiles(folder["data"]));

        File.WriteAllText(handouts[2], "my work");
        HandoutFolder.Write(folder.Path);
        Assert.Equal("my work", File.ReadAllText(handouts[2]));
    }

    [Fact]
    public void A_solution_with_no_end_is_refused_rather_than_handed_out() => Assert.Throws<InvalidDataException>(
        () => Handout.From("""{"cells": [{"cell_type": "code", "source": ["// Begin solution\n", "return 1;"]}]}"""));

    private static List<string> Code(string path) =>
        [.. NotebookFile.Read(path).Cells.Where(cell => cell.Kind == "code").Select(cell => cell.Source)];
}
