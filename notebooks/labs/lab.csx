// How the labs judge an answer and show work that may be unfinished. The examples are in checks.csx.
using System;
using System.Collections.Generic;
using System.Linq;

static class Lab
{
    static readonly Dictionary<string, bool> Passed = new();

    /// <summary>Whether the last attempt to show something failed, for each line of code that tried.</summary>
    static readonly Dictionary<string, bool> Failed = new();

    /// <summary>A value that needs the student's functions, or else the reason why it cannot be had yet.</summary>
    public static object Show(Func<object> make, [System.Runtime.CompilerServices.CallerArgumentExpression("make")] string code = "")
    {
        try
        {
            Failed[code] = false;
            return make();
        }
        catch (Exception error)
        {
            Failed[code] = true;
            return error is NotImplementedException
                ? "This appears when the exercises above are done."
                : $"This cannot be shown yet. Do the checks above pass? {error.Message}";
        }
    }

    /// <summary>Fails unless so many exercises have passed, everything was shown, and the conclusions hold.</summary>
    public static void Conclude(int exercises, params (bool Holds, string Claim)[] conclusions)
    {
        var faults = conclusions.Where(conclusion => !conclusion.Holds).Select(conclusion => $"Not true: {conclusion.Claim}").ToList();
        faults.AddRange(Failed.Where(entry => entry.Value).Select(entry => $"Not shown: {entry.Key}"));
        int passed = Passed.Count(entry => entry.Value);
        if (passed != exercises) faults.Add($"{passed} of {exercises} exercises have passed.");
        if (faults.Count > 0) throw new Exception(string.Join("\n", faults));
        Console.WriteLine($"All {exercises} exercises pass.\n" + string.Join("\n", conclusions.Select(conclusion => conclusion.Claim)));
    }

    /// <summary>Prints the verdict on an exercise. The function returns what is off, or null if nothing is.</summary>
    public static void Judge(string exercise, Func<string> findFault)
    {
        Passed[exercise] = false;
        try
        {
            string fault = findFault();
            Passed[exercise] = fault is null;
            Console.WriteLine(fault is null ? $"✓ {exercise} is right." : $"✗ {exercise}: {fault}");
        }
        catch (NotImplementedException)
        {
            Console.WriteLine($"○ {exercise} is not written yet, or uses an exercise that is not.");
        }
        catch (Exception error)
        {
            Console.WriteLine($"✗ {exercise}: your code stopped. Look at its indices and sizes. {error.Message}");
        }
    }

    /// <summary>Tries an answer on an example. A slip is what a known mistake gives there, with a hint.</summary>
    public static void Compare(string exercise, string example, Func<IEnumerable<double>> answer, double[] expected,
        params (double[] Values, string Hint)[] slips) => Judge(exercise, () =>
    {
        double[] given = answer()?.ToArray() ?? [];
        if (Agree(given, expected)) return null;
        string hint = slips.FirstOrDefault(slip => Agree(given, slip.Values)).Hint ?? Diagnose(given, expected);
        return $"{hint}\n  Example:  {example}\n  You get:  {Text(given)}\n  Expected: {Text(expected)}";
    });

    static string Diagnose(double[] given, double[] expected)
    {
        if (given.Length != expected.Length) return $"There should be {expected.Length} numbers, but there are {given.Length}.";
        if (!given.All(double.IsFinite)) return "A value is not finite. Do you divide by zero, or take the root of a negative number?";
        if (given.All(value => value == 0)) return "Everything is zero. Remember that 1 / 2 is 0 in C#, and 1.0 / 2 is 0.5.";
        if (Agree(given, expected.Select(value => -value))) return "The sign is wrong.";
        double factor = given.Zip(expected, (a, b) => a * b).Sum() / expected.Sum(value => value * value), offset = given[0] - expected[0];
        if (given.Length > 1 && Agree(given, expected.Select(value => factor * value))) return $"You are off by a factor of {factor:G4}.";
        if (given.Length > 1 && Agree(given, expected.Select(value => value + offset))) return $"You are off by a constant term, {offset:G4}.";
        return "The values differ. Work the example by hand, and compare each step with your code.";
    }

    static bool Agree(double[] given, IEnumerable<double> expected) =>
        given.Length == expected.Count() && given.Zip(expected, (a, b) => Math.Abs(a - b) <= 1e-6 * (1 + Math.Abs(b))).All(near => near);

    static string Text(double[] values) => string.Join(", ", values.Take(8).Select(value => value.ToString("G5")));
}
