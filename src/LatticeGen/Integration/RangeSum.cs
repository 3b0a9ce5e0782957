using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Sums the integrand over a range of a point set, in blocks that fit the cache, and keeps a tally of its values.</summary>
internal sealed class RangeSum(BlockEvaluator evaluator, ProgressMeter meter)
{
    // Each component's largest values, least values and sums of magnitudes, lane by lane.
    private const int LaneNotes = 3 * Lanes.Widest;

    private const double Low = double.NegativeInfinity;

    private readonly Tally layout = new(evaluator.Components);

    public BlockEvaluator Evaluator => evaluator;

    public int Components => evaluator.Components;

    /// <summary>The doubles of a result: each component's sum as a double-double, then the tally.</summary>
    public int Width => 2 * Components + layout.Width;

    /// <summary>
    /// Writes the result for the points first to first + count - 1, all their outputs to what is kept, and their records. The last two
    /// may be empty.
    /// </summary>
    public void Compute(
        PointSet set, int first, int count, Span<double> result, Span<double> kept, Span<double> records, CancellationToken cancellation)
    {
        int room = Math.Min(evaluator.BlockSize, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(count, Lanes.Widest)));
        double[] rented = ArrayPool<double>.Shared.Rent((2 + evaluator.MemoryPerPoint) * room + LaneNotes * Components + Lanes.Widest);
        Span<double> memory = Lanes.Align(rented);
        Span<double> hi = memory[..room], lo = memory.Slice(room, room);
        Span<double> work = memory.Slice(2 * room, evaluator.MemoryPerPoint * room), notes = memory[(2 * room + work.Length)..];
        Span<DoubleDouble> sums = MemoryMarshal.Cast<double, DoubleDouble>(result[..(2 * Components)]);
        Span<double> tally = result[(2 * Components)..];
        result.Clear();
        for (int c = 0; c < sums.Length; c++) NoNotes.CopyTo(notes[(c * LaneNotes)..]);
        for (int done = 0, size; done < count; done += size)
        {
            size = Math.Min(room, count - done);
            Span<double> record = records.IsEmpty ? [] : records[(done * evaluator.RecordWidth)..];
            Span<double> values = evaluator.Evaluate(set, first + done, size, work, tally, cancellation, record);
            for (int c = 0; c < sums.Length; c++)
            {
                Span<double> component = values.Slice(c * size, size);
                if (!kept.IsEmpty) component.CopyTo(kept[(c * count + done)..]);
                Tally.CopyAndNote(component, notes.Slice(c * LaneNotes, LaneNotes), hi);
                lo.Clear();
                sums[c] += SliceLoops.SumPrecisely(hi, lo, size);
                if (!double.IsFinite(sums[c].Hi)) throw Moments.Overflow();
            }

            meter.Add(size);
        }

        tally[Tally.Observed] = count;
        for (int c = 0; c < sums.Length; c++) Close(notes.Slice(c * LaneNotes, LaneNotes), tally, c);
        ArrayPool<double>.Shared.Return(rented);
    }

    private static ReadOnlySpan<double> NoNotes =>
    [
        Low, Low, Low, Low, Low, Low, Low, Low, -Low, -Low, -Low, -Low, -Low, -Low, -Low, -Low, 0, 0, 0, 0, 0, 0, 0, 0,
    ];

    private void Close(ReadOnlySpan<double> notes, Span<double> tally, int component)
    {
        layout.Sums(tally, component)[Tally.Magnitudes] = Columns.Sum(notes.Slice(2 * Lanes.Widest, Lanes.Widest));
        Span<double> extremes = layout.Extremes(tally, component);
        if (layout.Lanes > 1)
        {
            notes[..(2 * Lanes.Widest)].CopyTo(extremes);
            return;
        }

        (extremes[0], extremes[1]) = (Low, -Low);
        for (int lane = 0; lane < Lanes.Widest; lane++)
            (extremes[0], extremes[1]) = (Math.Max(extremes[0], notes[lane]), Math.Min(extremes[1], notes[Lanes.Widest + lane]));
    }
}
