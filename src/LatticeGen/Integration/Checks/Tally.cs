using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The layout of what is noted of a range of points besides its sums: how many points were observed and the sum of their
/// Jacobians, then for each component the sum of its magnitudes, the part of that at unresolved boundaries, and its extremes.
/// </summary>
/// <remarks>The extremes are kept for each of eight lanes, which costs two vector operations and no branch.</remarks>
internal readonly struct Tally(int components)
{
    public const int Observed = 0, Jacobians = 1, Magnitudes = 0, Unresolved = 1;

    /// <summary>With more components, each has just one largest and one least value, and its tails are not judged.</summary>
    public const int MostWithTails = 256;

    public int Lanes { get; } = components <= MostWithTails ? Core.Lanes.Widest : 1;

    public int Width => 2 + components * (2 + 2 * Lanes);

    /// <summary>Copies a block's values, and notes them lane by lane.</summary>
    /// <param name="values">The block.</param>
    /// <param name="lanes">The largest values, the least, and the sums of magnitudes, for each of eight lanes.</param>
    /// <param name="copy">Has room for whole vectors.</param>
    [MethodImpl(Core.Lanes.Inline)]
    public static void CopyAndNote(ReadOnlySpan<double> values, Span<double> lanes, Span<double> copy)
    {
        int whole = values.Length / Core.Lanes.Widest * Core.Lanes.Widest;
        if (whole > 0 && Core.Lanes.Use512) CopyAndNote<Lanes512>(ref Core.Lanes.First(values, whole), ref lanes[0], ref copy[0], whole);
        else if (whole > 0) CopyAndNote<NativeLanes>(ref Core.Lanes.First(values, whole), ref lanes[0], ref copy[0], whole);
        for (int i = whole, lane = 0; i < values.Length; i++, lane++)
        {
            double value = copy[i] = values[i];
            if (value > lanes[lane]) lanes[lane] = value;
            if (value < lanes[Core.Lanes.Widest + lane]) lanes[Core.Lanes.Widest + lane] = value;
            lanes[2 * Core.Lanes.Widest + lane] += Math.Abs(value);
        }
    }

    public Span<double> Sums(Span<double> tally, int component) => tally.Slice(2 + component * (2 + 2 * Lanes), 2);

    /// <summary>The largest value of each lane, then the least of each.</summary>
    public Span<double> Extremes(Span<double> tally, int component) => tally.Slice(4 + component * (2 + 2 * Lanes), 2 * Lanes);

    [MethodImpl(Core.Lanes.Hot)]
    private static void CopyAndNote<T>(ref double values, ref double notes, ref double copy, int count)
        where T : struct, ILanes<T>
    {
        const int Widest = Core.Lanes.Widest;
        T lanes = default;
        for (nint lane = 0; lane < Widest; lane += lanes.Count)
        {
            T most = lanes.Load(ref notes, lane), least = lanes.Load(ref notes, Widest + lane);
            T sum = lanes.Load(ref notes, 2 * Widest + lane);
            for (nint i = lane; i < count; i += Widest)
            {
                T value = lanes.Load(ref values, i);
                value.Store(ref copy, i);
                most = most.Max(value);
                least = least.Min(value);
                sum = sum.Add(value.Abs());
            }

            Core.Lanes.StorePair(most, least, ref notes, lane, Widest);
            sum.Store(ref notes, 2 * Widest + lane);
        }
    }
}
