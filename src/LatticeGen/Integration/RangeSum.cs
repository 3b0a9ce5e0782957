using System.Buffers;
using System.Numerics;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Sums the integrand over a range of a point set: points, transforms, values, in blocks that fit the cache.</summary>
internal sealed class RangeSum(PointSource source, BlockIntegrand integrand, IntegrationOptions options, ProgressMeter meter)
{
    private readonly int d = source.Dimension;
    private readonly bool weighted = options.Periodization?.HasJacobian == true || options.Measure?.HasWeights == true;

    // A power of two that depends on the sizes alone, because it decides the order of summation.
    private readonly int block = Math.Clamp(1 << BitOperations.Log2((uint)(16384 / Math.Max(source.Dimension, integrand.Components))), 8, 512);

    /// <summary>Writes each component's sum over the points first to first + count - 1.</summary>
    public void Compute(PointSet set, int first, int count, Span<DoubleDouble> sums, CancellationToken cancellation)
    {
        // Only the tent works on points in any layout; the other transforms take them coordinate by coordinate.
        bool columns = integrand.TakesColumns || weighted || options.Measure is not null || (options.Periodization is not null && source.LatticeDimension < d);
        int room = Math.Min(block, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(count, Lanes.Widest)));
        double[] rented = ArrayPool<double>.Shared.Rent((2 * d + integrand.Components + 3) * room + Lanes.Widest);
        Span<double> memory = Lanes.Align(rented);
        Span<double> hi = memory[..room], lo = memory.Slice(room, room);
        sums.Clear();
        for (int done = 0, size; done < count; done += size)
        {
            size = Math.Min(room, count - done);
            Span<double> weights = memory.Slice(2 * room, size), values = memory.Slice((2 * d + 3) * room, integrand.Components * size);
            Span<double> points = memory.Slice(3 * room, d * size), spare = memory.Slice((d + 3) * room, d * size);
            set.Write(first + done, columns ? new(points, size, 1, size) : new(points, size, d, 1));
            if (columns) points = Transform(points, spare, weights);
            else options.Periodization?.Apply(points, []);

            integrand.Evaluate(points, d, weighted ? weights : [], values, cancellation);
            for (int c = 0; c < sums.Length; c++)
            {
                ReadOnlySpan<double> component = values.Slice(c * size, size);
                if (!weighted) component.CopyTo(hi);
                for (int i = 0; weighted && i < size; i++) hi[i] = weights[i] == 0 ? 0 : weights[i] * component[i];
                lo.Clear();
                sums[c] += SliceLoops.SumPrecisely(hi, lo, size);
                if (!double.IsFinite(sums[c].Hi)) throw Explain(points, component, weighted ? weights : [], c);
            }

            meter.Add(size);
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    // Takes a block held by coordinate, and returns it transformed, in the layout that the integrand takes.
    private Span<double> Transform(Span<double> points, Span<double> spare, Span<double> weights)
    {
        int count = weights.Length;
        if (weighted) weights.Fill(1);
        for (int j = 0; options.Periodization is not null && j < source.LatticeDimension; j++) options.Periodization.Apply(points.Slice(j * count, count), weights);
        options.Measure?.Apply(points, spare, weights);
        Span<double> mapped = options.Measure is null ? points : spare, rows = options.Measure is null ? spare : points;
        if (integrand.TakesColumns) return mapped;
        for (int j = 0; j < d; j++)
        {
            ReadOnlySpan<double> column = mapped.Slice(j * count, count);
            for (int i = 0; i < column.Length; i++) rows[i * d + j] = column[i];
        }

        return rows;
    }

    // Integrands that take one point at a time were checked as they went, so a bad value here is a batch's.
    private ArithmeticException Explain(ReadOnlySpan<double> block, ReadOnlySpan<double> values, ReadOnlySpan<double> weights, int component)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (double.IsFinite(values[i]) || (!weights.IsEmpty && weights[i] == 0)) continue;
            double[] point = new double[d];
            for (int j = 0; j < d; j++) point[j] = block[j * values.Length + i];
            return new NonFiniteIntegrandException(point, component, integrand.Components, values[i]);
        }

        return Moments.Overflow();
    }
}
