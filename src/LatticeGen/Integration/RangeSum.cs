using System.Buffers;
using System.Numerics;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Sums the integrand over a range of a point set, in blocks that fit the cache.</summary>
internal sealed class RangeSum(BlockEvaluator evaluator, ProgressMeter meter)
{
    public int Components => evaluator.Components;

    /// <summary>Writes each component's sum over the points first to first + count - 1.</summary>
    public void Compute(PointSet set, int first, int count, Span<DoubleDouble> sums, CancellationToken cancellation)
    {
        int room = Math.Min(evaluator.BlockSize, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(count, Lanes.Widest)));
        double[] rented = ArrayPool<double>.Shared.Rent((2 + evaluator.MemoryPerPoint) * room + Lanes.Widest);
        Span<double> memory = Lanes.Align(rented);
        Span<double> hi = memory[..room], lo = memory.Slice(room, room);
        Span<double> work = memory.Slice(2 * room, evaluator.MemoryPerPoint * room);
        sums.Clear();
        for (int done = 0, size; done < count; done += size)
        {
            size = Math.Min(room, count - done);
            Span<double> values = evaluator.Evaluate(set, first + done, size, work, cancellation);
            for (int c = 0; c < sums.Length; c++)
            {
                values.Slice(c * size, size).CopyTo(hi);
                lo.Clear();
                sums[c] += SliceLoops.SumPrecisely(hi, lo, size);
                if (!double.IsFinite(sums[c].Hi)) throw Moments.Overflow();
            }

            meter.Add(size);
        }

        ArrayPool<double>.Shared.Return(rented);
    }
}
