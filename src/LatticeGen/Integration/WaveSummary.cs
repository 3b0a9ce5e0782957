using System.Runtime.InteropServices;

namespace LatticeGen;

/// <summary>
/// What a run keeps of a finished wave. A checkpoint holds it as doubles: the evaluations, the items' fields, and from
/// version 2 on the evidence.
/// </summary>
/// <typeparam name="T">A struct made of doubles.</typeparam>
internal readonly record struct WaveSummary<T>(long Evaluations, T[] Items, Evidence Evidence)
    where T : unmanaged
{
    /// <summary>The checkpoint's summary of the next wave, or else the computed one.</summary>
    public static WaveSummary<T> Remember(JobRunner runner, int items, int components, Func<WaveSummary<T>> compute)
    {
        if (!runner.HasCheckpoint) return compute();
        Span<double> stored = runner.Remember(() => compute().ToDoubles());
        Span<T> fields = MemoryMarshal.Cast<double, T>(stored[1..])[..items];
        return new(
            (long)stored[0], fields.ToArray(),
            Evidence.FromDoubles(stored[(1 + MemoryMarshal.Cast<T, double>(fields).Length)..], components));
    }

    private double[] ToDoubles() => [Evaluations, .. MemoryMarshal.Cast<T, double>(Items.AsSpan()), .. Evidence.ToDoubles()];
}
