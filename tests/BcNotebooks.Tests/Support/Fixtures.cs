using System.Collections.Concurrent;
using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

/// <summary>Surveys that many tests share, and the way to things outside the project.</summary>
internal static class Fixtures
{
    private static readonly string[] PythonPackages = ["scipy", "h5py", "pandas", "segyio"];
    private static readonly ConcurrentDictionary<string, Lazy<Survey>> Loaded = new();
    private static readonly Lazy<Survey> SmallSurvey =
        new(() => Survey.Simulate(Media.Test1, Controls.Tents(7).Shifted(8, 0.5)));

    public static Survey Small => SmallSurvey.Value;

    private static readonly Lazy<ShotRecords> SmallRecords = new(() => ShotRecords.Simulate(
        Media.Test1, Spread.Over(Aperture.Unit, 0.7, 0.8, sources: 15) with { Depth = 0 }, Top.Rigid));

    /// <summary>Under a rigid top.</summary>
    public static ShotRecords SmallShots => SmallRecords.Value;

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>A file of the reference data. Without them the test is skipped.</summary>
    public static string Reference(string path)
    {
        string? folder = Environment.GetEnvironmentVariable("BC_REFERENCE_DATA");
        Assert.SkipUnless(Directory.Exists(folder), "BC_REFERENCE_DATA does not name the folder of reference data.");
        return Path.Combine(folder, path);
    }

    /// <summary>A preset's survey, as <c>bcm run</c> makes it.</summary>
    public static Survey DefaultSurvey(string preset) => Loaded.GetOrAdd(preset, _ =>
        new(() => Survey.Simulate(Media.Find(preset), new RunSettings().ControlsFor(Media.Find(preset))))).Value;

    public static Survey ReferenceSurvey(string name) =>
        Loaded.GetOrAdd(Reference($"surveys/{name}.npz"), path => new(() => Survey.Load(path))).Value;

    /// <summary>
    /// Runs Python with NumPy as np in a folder, and returns what it prints. The test is skipped without NumPy, and
    /// without SciPy, h5py, pandas or segyio if the script names them.
    /// </summary>
    public static string Python(string folder, string script)
    {
        string packages = string.Join(", ", PythonPackages.Where(script.Contains).Prepend("numpy"));
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("BC_PYTHON") ?? "python3")
        {
            ArgumentList = { "-c", $"import {packages}\nimport numpy as np\nprint('ready')\n{script}" },
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using var python = Process.Start(start)!;
            var errors = python.StandardError.ReadToEndAsync();
            bool hasPackages = python.StandardOutput.ReadLine() == "ready";
            Assert.SkipUnless(hasPackages, $"Python cannot import {packages}. BC_PYTHON may name one that can.");
            string output = python.StandardOutput.ReadToEnd();
            python.WaitForExit();
            Assert.True(python.ExitCode == 0, errors.Result);
            return output.Trim();
        }
        catch (System.ComponentModel.Win32Exception)
        {
            throw Xunit.Sdk.SkipException.ForSkip("Python is not installed.");
        }
    }

    public static void AssertRefused(Action action, params string[] words)
    {
        string message = Assert.Throws<InputException>(action).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    public static void AssertWithin(ErrorStatistics errors, double median, double p90) =>
        Assert.True(errors.Median <= median && errors.P90 <= p90, $"{errors} is above {median} / {p90}");

    public static void AssertClose(Matrix<double> expected, Matrix<double> actual, double tolerance) =>
        Assert.InRange(Distance(expected, actual), 0, tolerance);

    /// <summary>The norm of the difference over that of the first matrix. Two NaNs count as equal.</summary>
    public static double Distance(Matrix<double> expected, Matrix<double> actual)
    {
        Assert.Equal((expected.RowCount, expected.ColumnCount), (actual.RowCount, actual.ColumnCount));
        var pairs = expected.Enumerate().Zip(actual.Enumerate())
            .Where(pair => !(double.IsNaN(pair.First) && double.IsNaN(pair.Second))).ToArray();
        double squaredDifference = pairs.Sum(pair => Math.Pow(pair.First - pair.Second, 2));
        return Math.Sqrt(squaredDifference / pairs.Sum(pair => pair.First * pair.First));
    }

    /// <summary>The largest difference between two surveys' responses, relative to the largest response.</summary>
    public static double Difference(Survey a, Survey b) =>
        a.Samples.Zip(b.Samples).Max(pair => pair.First.Zip(pair.Second, (p, q) => Math.Abs(p - q)).Max())
            / a.Samples.Max(s => s.Max());

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "BcNotebooks.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
