using System.Numerics;
using System.Runtime.InteropServices;

namespace BcNotebooks.Benchmarks;

/// <summary>The computer on which the times are measured.</summary>
internal static class Machine
{
    public static string Description =>
        $"Measured on {Processor()}, with {Environment.ProcessorCount} cores, vectors of {VectorBits} bits and "
        + $"{RuntimeInformation.FrameworkDescription}.";

    private static int VectorBits => Stencil.Best == Instructions.Vector512 ? 512 : 8 * Vector<byte>.Count;

    private static string Processor()
    {
        string[] facts = File.Exists("/proc/cpuinfo") ? File.ReadAllLines("/proc/cpuinfo") : [];
        string? model = Array.Find(facts, line => line.StartsWith("model name", StringComparison.Ordinal));
        return model?.Split(':')[1].Trim()
            ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
            ?? $"{RuntimeInformation.ProcessArchitecture}";
    }
}
