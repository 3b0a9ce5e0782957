using System.Runtime.InteropServices;

namespace LatticeGen;

/// <summary>What a run keeps of a finished wave. A checkpoint holds it as doubles: the evaluations, then the items' fields.</summary>
/// <typeparam name="T">A struct made of doubles.</typeparam>
internal readonly record struct WaveSummary<T>(long Evaluations, T[] Items)
    where T : unmanaged
{
    /// <summary>The checkpoint's summary of the next wave, or else the computed one.</summary>
    public static WaveSummary<T> Remember(JobRunner runner, Func<WaveSummary<T>> compute)
    {
        double[] stored = runner.Remember(() => compute().ToDoubles());
        return new((long)stored[0], MemoryMarshal.Cast<double, T>(stored.AsSpan(1)).ToArray());
    }

    private double[] ToDoubles() => [Evaluations, .. MemoryMarshal.Cast<T, double>(Items.AsSpan())];
}
