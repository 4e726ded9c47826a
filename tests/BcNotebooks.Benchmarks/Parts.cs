using BenchmarkDotNet.Attributes;

namespace BcNotebooks.Benchmarks;

/// <summary>Each step on its own, for Test 1 with the default controls.</summary>
[MemoryDiagnoser]
public class Parts
{
    private readonly Controls _controls = Controls.Tents(31).Shifted(32, 1);
    private readonly Simulation _plan;
    private readonly Reconstruction _result;

    public Parts() => _result = Reconstruction.From((_plan = Plan()).Run());

    [Benchmark]
    public Simulation Plan() => Simulation.Plan(Media.Test1, _controls);

    [Benchmark]
    public Survey Simulate() => _plan.Run();

    [Benchmark]
    public GramSystem Gram() => GramSystem.From(_result.Survey);

    [Benchmark]
    public int Cholesky() => new RegularisedMatrix(_result.Gram, 1e-4, default).Factor.Order;

    [Benchmark]
    public Solution Solve() => _result.Gram.Solve();

    [Benchmark]
    public Images Images() => _result.Solution.Images();

    [Benchmark]
    public SpeedMap SmoothAndDifferentiate() => _result.RawImages.Smooth().RayMap().Differentiate();

    [Benchmark]
    public Field? EstimateError() => Reconstruction.From(_result.Solution).Speed.ErrorEstimate;

    [Benchmark]
    public Score Score() => _result.CompareWith(Media.Test1);

    [Benchmark]
    public double[] Eigenvalues() => _result.Gram.Eigenvalues();

    [Benchmark]
    public double[] ConditionNumbers() => _result.Gram.ConditionNumbers();
}
