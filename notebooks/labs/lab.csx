// How the labs judge an answer and show work that may be unfinished. The examples are in checks.csx.
using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.CompilerServices;

/// <summary>A call of the student's function with random inputs.</summary>
/// <param name="Varies">Says how those inputs differ from the example's, for the message when the trial fails.</param>
record Trial(string Varies, Func<Random, IEnumerable<double>> Run);

static class Lab
{
    const int TrialCount = 12;

    /// <summary>Results must agree to about six digits. That leaves room for answers that round differently.</summary>
    const double Tolerance = 1e-6;

    /// <summary>The most numbers that a message lists.</summary>
    const int MostShown = 8;

    /// <summary>For each exercise whose last check passed, how often it had been defined by then.</summary>
    static readonly Dictionary<string, int> Passed = Kept<int>(nameof(Passed));

    /// <summary>What the last trials of each exercise added up to.</summary>
    static readonly Dictionary<string, double[]> Sums = Kept<double[]>(nameof(Sums));

    /// <summary>Whether the last attempt to show something failed, for each line of code that tried.</summary>
    static readonly Dictionary<string, bool> Failed = Kept<bool>(nameof(Failed));

    /// <summary>A value that needs the student's functions, or else the reason why it cannot be had yet.</summary>
    public static object Show(Func<object> make, [CallerArgumentExpression("make")] string code = "")
    {
        try
        {
            Failed[code] = false;
            return make();
        }
        catch (Exception error) when (error is not OperationCanceledException)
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
        var faults = conclusions.Where(one => !one.Holds).Select(one => $"Not true: {one.Claim}").ToList();
        faults.AddRange(Failed.Where(entry => entry.Value).Select(entry => $"Not shown: {entry.Key}"));
        if (Passed.Keys.Count(IsUnchanged) != exercises) faults.Add(Tally(exercises));
        if (faults.Count > 0) throw new Exception(string.Join("\n", faults));
        Console.WriteLine($"All {exercises} exercises pass.");
        foreach (var conclusion in conclusions) Console.WriteLine(conclusion.Claim);
    }

    /// <summary>Says how many exercises have passed in the form that they have now.</summary>
    public static string Tally(int exercises)
    {
        var changed = Passed.Keys.Where(name => !IsUnchanged(name)).ToList();
        return $"{Passed.Count - changed.Count} of {exercises} exercises have passed."
            + string.Concat(changed.Select(name => $" {name} has changed since its check."));
    }

    /// <summary>For a teacher who has changed a trial: the sums of the functions that were checked last.</summary>
    public static void PrintSums()
    {
        foreach (var (exercise, sums) in Sums)
        {
            string numbers = string.Join(", ", sums.Select(sum => FormattableString.Invariant($"{sum:G12}")));
            Console.WriteLine($"[\"{exercise}\"] = {(sums.Length == 1 ? numbers : $"[{numbers}]")},");
        }
    }

    /// <summary>Prints whether an exercise passes. The function returns what is wrong, or null if nothing is.</summary>
    public static void Judge(string exercise, Func<string> findFault)
    {
        Passed.Remove(exercise);
        try
        {
            string fault = findFault();
            if (fault is null) Passed[exercise] = Definitions(exercise);
            Console.WriteLine(fault is null ? $"✓ {exercise} is right." : $"✗ {exercise}: {fault}");
        }
        catch (NotImplementedException)
        {
            Console.WriteLine($"○ {exercise} is not written yet, or uses an exercise that is not.");
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            Console.WriteLine($"✗ {exercise}: your code stopped. Look at its indices and sizes. {error.Message}");
        }
    }

    /// <summary>Tries an answer on an example. Each slip is the result of a known mistake, with its hint.</summary>
    public static void Compare(string exercise, string example, Func<IEnumerable<double>> answer, double[] expected,
        params (double[] Values, string Hint)[] slips) =>
        Judge(exercise, () => FaultIn(example, answer, expected, slips));

    /// <summary>Tries an answer on an example and then in trials, whose results must give the stored sums.</summary>
    public static void Compare(string exercise, string example, Func<IEnumerable<double>> answer, double[] expected,
        Trial trial, double[] sums, params (double[] Values, string Hint)[] slips) =>
        Judge(exercise, () => FaultIn(example, answer, expected, slips) ?? FaultIn(exercise, trial, sums));

    /// <summary>Tries an answer on an example and then in trials, for a teacher's check with a single sum.</summary>
    public static void Compare(string exercise, string example, Func<IEnumerable<double>> answer, double[] expected,
        Trial trial, double sum, params (double[] Values, string Hint)[] slips) =>
        Compare(exercise, example, answer, expected, trial, new[] { sum }, slips);

    /// <summary>A dictionary that the process keeps, since loading this file again makes a new class.</summary>
    static Dictionary<string, T> Kept<T>(string name)
    {
        var kept = AppContext.GetData($"Lab.{name}") as Dictionary<string, T> ?? new();
        AppContext.SetData($"Lab.{name}", kept);
        return kept;
    }

    static string FaultIn(string example, Func<IEnumerable<double>> answer, double[] expected,
        (double[] Values, string Hint)[] slips)
    {
        double[] given = answer()?.ToArray() ?? [];
        if (Agree(given, expected)) return null;
        string hint = slips.FirstOrDefault(slip => Agree(given, slip.Values)).Hint ?? Diagnose(given, expected);
        return $"{hint}\n  Example:  {example}\n  You get:  {Text(given)}\n  Expected: {Text(expected)}";
    }

    // Only weighted sums of the trials' results are stored, so that the file gives no result away. Each sum has weights
    // of its own. Errors then do not cancel, order matters, and a constant that is tuned to one sum misses the others.
    static string FaultIn(string exercise, Trial trial, double[] expected)
    {
        // The stored sums depend on these two seeds, and on the number of trials.
        Random inputs = new(1), weights = new(2);
        double[] results = [.. Enumerable.Range(0, TrialCount).SelectMany(_ => trial.Run(inputs) ?? [double.NaN])];
        double[] sums = [.. expected.Select(_ => results.Sum(value => (0.5 + weights.NextDouble()) * value))];
        Sums[exercise] = sums;

        double allowed = Tolerance * results.Sum(value => 1 + Math.Abs(value));
        bool Matches(double sum, double stored) => double.IsFinite(sum) && Math.Abs(sum - stored) <= allowed;
        if (sums.Zip(expected, Matches).All(matches => matches)) return null;
        return $"The example is right, but other inputs are not. They have {trial.Varies}. "
            + "Does your code hold for all of those?";
    }

    /// <summary>Whether an exercise that passed has not been defined again since.</summary>
    static bool IsUnchanged(string exercise) => Passed[exercise] == Definitions(exercise);

    /// <summary>How many of the cells that were run so far define a function of this name.</summary>
    /// <remarks>The kernel compiles each into an assembly in memory, with a class named Submission#n.</remarks>
    static int Definitions(string name) => AppDomain.CurrentDomain.GetAssemblies()
        .Where(assembly => !assembly.IsDynamic && assembly.Location == "")
        .SelectMany(assembly => assembly.DefinedTypes)
        .Where(type => type.Name.StartsWith("Submission#"))
        .Count(type => type.DeclaredMembers.Any(member => member.Name == name));

    /// <summary>A hint for a wrong result that matches none of the known mistakes.</summary>
    static string Diagnose(double[] given, double[] expected)
    {
        if (given.Length != expected.Length)
            return $"There should be {expected.Length} numbers, but there are {given.Length}.";
        if (!given.All(double.IsFinite))
            return "A value is not finite. Do you divide by zero, or take the root of a negative number?";
        if (given.All(value => value == 0))
            return "Everything is zero. Remember that 1 / 2 is 0 in C#, and 1.0 / 2 is 0.5.";
        if (Agree(given, expected.Select(value => -value))) return "The sign is wrong.";
        double factor = given.Zip(expected, (a, b) => a * b).Sum() / expected.Sum(value => value * value);
        double offset = given[0] - expected[0];
        if (given.Length > 1 && Agree(given, expected.Select(value => factor * value)))
            return $"You are off by a factor of {factor:G4}.";
        if (given.Length > 1 && Agree(given, expected.Select(value => value + offset)))
            return $"You are off by a constant term, {offset:G4}.";
        return "The values differ. Work the example by hand, and compare each step with your code.";
    }

    static bool Agree(double[] given, IEnumerable<double> expected) => given.Length == expected.Count()
        && given.Zip(expected, (a, b) => Math.Abs(a - b) <= Tolerance * (1 + Math.Abs(b))).All(near => near);

    static string Text(double[] values) =>
        string.Join(", ", values.Take(MostShown).Select(value => value.ToString("G5")));
}
