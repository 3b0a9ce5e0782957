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
        double[] stored = runner.Remember(() => compute().ToDoubles());
        WaveSummary<T> summary = runner.Decode(() => FromDoubles(stored, items, components));
        bool hasSpreads = summary.Items is not Moments[] moments || Array.TrueForAll(moments, one => one is { Scale: >= 0, Squares: >= 0 });
        runner.CheckStored(IsCount(stored[0]) && hasSpreads && Columns.AllFinite(MemoryMarshal.Cast<T, double>(summary.Items.AsSpan())));
        return summary;
    }

    private static bool IsCount(double value) => double.IsInteger(value) && value is > 0 and < 1L << 53;

    private static WaveSummary<T> FromDoubles(ReadOnlySpan<double> stored, int items, int components)
    {
        ReadOnlySpan<T> fields = MemoryMarshal.Cast<double, T>(stored[1..])[..items];
        return new(
            (long)stored[0], fields.ToArray(),
            Evidence.FromDoubles(stored[(1 + MemoryMarshal.Cast<T, double>(fields).Length)..], components));
    }

    private double[] ToDoubles() => [Evaluations, .. MemoryMarshal.Cast<T, double>(Items.AsSpan()), .. Evidence.ToDoubles()];
}
