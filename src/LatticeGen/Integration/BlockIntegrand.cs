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
    /// Writes component c at point i to values[c * count + i]. It stops at once at a value that is not finite, since the
    /// next evaluation may take minutes. Where the stakes excuse such a value, it becomes 0.
    /// </summary>
    public abstract void Evaluate(ReadOnlySpan<double> points, int d, Stakes stakes, Span<double> values, CancellationToken cancellation);

    /// <summary>The same integrand, with its calls made through a guard.</summary>
    public virtual BlockIntegrand Guarded(CallGuard guard) => throw new NotSupportedException();

    private sealed class Scalar(Integrand integrand) : BlockIntegrand(1)
    {
        public override BlockIntegrand Guarded(CallGuard guard) => new Vector(1, (x, values) => values[0] = integrand(x)).Guarded(guard);

        public override void Evaluate(
            ReadOnlySpan<double> points, int d, Stakes stakes, Span<double> values, CancellationToken cancellation)
        {
            Integrand f = integrand;
            for (int i = 0; i < values.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                ReadOnlySpan<double> x = points.Slice(i * d, d);
                double value = f(x);
                values[i] = value;
                if (double.IsFinite(value)) continue;
                if (!stakes.Excuses(i)) throw new NonFiniteIntegrandException(x.ToArray(), 0, 1, value);
                values[i] = 0;
            }
        }
    }

    private sealed class Vector(int components, VectorIntegrand integrand) : BlockIntegrand(components)
    {
        public override BlockIntegrand Guarded(CallGuard guard) => new Vector(Components + guard.AddedComponents, guard.Around(integrand));

        public override void Evaluate(
            ReadOnlySpan<double> points, int d, Stakes stakes, Span<double> values, CancellationToken cancellation)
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
                    if (double.IsFinite(result[c])) continue;
                    if (!stakes.Excuses(i)) throw new NonFiniteIntegrandException(x.ToArray(), c, Components, result[c]);
                    values[c * count + i] = 0;
                }
            }

            ArrayPool<double>.Shared.Return(rented);
        }
    }

    private sealed class Batch(int components, BatchIntegrand integrand) : BlockIntegrand(components)
    {
        public override bool TakesColumns => true;

        public override BlockIntegrand Guarded(CallGuard guard) =>
            new Batch(Components + guard.AddedComponents, guard.Around(integrand, Components));

        public override void Evaluate(
            ReadOnlySpan<double> points, int d, Stakes stakes, Span<double> values, CancellationToken cancellation)
        {
            cancellation.ThrowIfCancellationRequested();
            values.Clear();
            var block = new PointBlock(points, d);
            integrand(block, values);
            if (Columns.AllFinite(values)) return;
            for (int k = 0; k < values.Length; k++)
            {
                (int component, int i) = Math.DivRem(k, block.Count);
                if (double.IsFinite(values[k])) continue;
                if (!stakes.Excuses(i)) throw new NonFiniteIntegrandException(PointOf(block, d, i), component, Components, values[k]);
                values[k] = 0;
            }
        }

        private static double[] PointOf(PointBlock block, int d, int index)
        {
            double[] point = new double[d];
            for (int j = 0; j < d; j++) point[j] = block[j][index];
            return point;
        }
    }
}
