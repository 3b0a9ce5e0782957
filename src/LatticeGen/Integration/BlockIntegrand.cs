using System.Buffers;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Any of the integrand forms, as a function of a block of points.</summary>
internal abstract class BlockIntegrand(int components)
{
    public int Components { get; } = Require.InRange(components, 1, Limits.MaxComponents, nameof(components));

    /// <summary>Whether it takes the block coordinate by coordinate, and not point by point.</summary>
    public virtual bool TakesColumns => false;

    public static BlockIntegrand Of(Integrand integrand) => new Scalar(integrand ?? throw new ArgumentNullException(nameof(integrand)));

    public static BlockIntegrand Of(int components, VectorIntegrand integrand) =>
        new Vector(components, integrand ?? throw new ArgumentNullException(nameof(integrand)));

    public static BlockIntegrand Of(int components, BatchIntegrand integrand) =>
        new Batch(components, integrand ?? throw new ArgumentNullException(nameof(integrand)));

    /// <summary>
    /// Writes component c at point i to values[c * count + i]. It stops at a value that is not finite, unless
    /// that point's weight is zero: the next evaluation may take minutes.
    /// </summary>
    public abstract void Evaluate(
        ReadOnlySpan<double> points, int d, ReadOnlySpan<double> weights, Span<double> values, CancellationToken cancellation);

    private static bool Matters(ReadOnlySpan<double> weights, int point) => weights.IsEmpty || weights[point] != 0;

    private sealed class Scalar(Integrand integrand) : BlockIntegrand(1)
    {
        public override void Evaluate(
            ReadOnlySpan<double> points, int d, ReadOnlySpan<double> weights, Span<double> values, CancellationToken cancellation)
        {
            Integrand f = integrand;
            for (int i = 0; i < values.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                ReadOnlySpan<double> x = points.Slice(i * d, d);
                double value = f(x);
                values[i] = value;
                if (!double.IsFinite(value) && Matters(weights, i)) throw new NonFiniteIntegrandException(x.ToArray(), 0, 1, value);
            }
        }
    }

    private sealed class Vector(int components, VectorIntegrand integrand) : BlockIntegrand(components)
    {
        public override void Evaluate(
            ReadOnlySpan<double> points, int d, ReadOnlySpan<double> weights, Span<double> values, CancellationToken cancellation)
        {
            double[] rented = ArrayPool<double>.Shared.Rent(Components);
            Span<double> result = rented.AsSpan(0, Components);
            for (int i = 0, count = points.Length / d; i < count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                ReadOnlySpan<double> x = points.Slice(i * d, d);
                result.Clear();
                integrand(x, result);
                for (int c = 0; c < result.Length; c++)
                {
                    values[c * count + i] = result[c];
                    if (!double.IsFinite(result[c]) && Matters(weights, i))
                        throw new NonFiniteIntegrandException(x.ToArray(), c, Components, result[c]);
                }
            }

            ArrayPool<double>.Shared.Return(rented);
        }
    }

    private sealed class Batch(int components, BatchIntegrand integrand) : BlockIntegrand(components)
    {
        public override bool TakesColumns => true;

        public override void Evaluate(
            ReadOnlySpan<double> points, int d, ReadOnlySpan<double> weights, Span<double> values, CancellationToken cancellation)
        {
            cancellation.ThrowIfCancellationRequested();
            values.Clear();
            var block = new PointBlock(points, d);
            integrand(block, values);
            if (Columns.AllFinite(values)) return;
            for (int k = 0; k < values.Length; k++)
            {
                (int component, int i) = Math.DivRem(k, block.Count);
                if (double.IsFinite(values[k]) || !Matters(weights, i)) continue;
                double[] point = new double[d];
                for (int j = 0; j < d; j++) point[j] = block[j][i];
                throw new NonFiniteIntegrandException(point, component, Components, values[k]);
            }
        }
    }
}
