using CsCheck;

namespace LatticeGen.Tests;

internal static class Property
{
    public static Gen<T> AnyOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <summary>Checks a property on a fixed series of cases. CsCheck's own seed fixes only the first case of a run.</summary>
    public static void Holds<T>(this Gen<T> cases, Action<T> assert, int count = 100)
    {
        for (uint i = 1; i <= count; i++) cases.Sample(assert, seed: new PCG(i, 0x9E3779B97F4A7C15 * i).ToString(), iter: 1, threads: 1);
    }
}
