using CsCheck;

namespace BcNotebooks.Tests;

internal static class SeededCases
{
    /// <summary>
    /// The same cases on every run, if they are sampled on one thread. CsCheck's own seed fixes only the first case.
    /// </summary>
    public static Gen<T> Seeded<T>(this Gen<T> cases)
    {
        var random = new PCG(stream: 1, seed: 1);
        return Gen.Const(() => cases.Generate(random, null, out _));
    }
}
