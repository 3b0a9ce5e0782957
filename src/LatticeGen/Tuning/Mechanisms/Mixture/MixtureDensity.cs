using System.Buffers;
using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A mixture's density over the standard normal one, where each component counts by the points that it really has.</summary>
internal sealed class MixtureDensity
{
    // Below the logarithm of the largest double, with room for a sum.
    private const double Ceiling = 690;

    private readonly MixturePart part;
    private readonly (double Spread, double Constant, double[] Offsets, double[][] Rows)[] components;

    public MixtureDensity(MixturePart part, int points, int d)
    {
        (this.part, Sizes) = (part, part.Strata(points));
        components = [.. part.Components.Zip(Sizes).Where(pair => pair.Second > 0).Select(pair =>
        {
            (MixtureComponent component, int size) = pair;
            (double[][] rows, double logVolume) = component.Inverted();
            double constant = Math.Log((double)size / Sizes.Sum()) - logVolume + rows.Length * Math.Log(2 * Math.PI) / 2
                - (d - rows.Length) * Math.Log(component.Spread);
            return (component.Spread, constant, Array.ConvertAll(rows, row => -Dense.Dot(row, component.Centre)), rows);
        })];
    }

    /// <summary>The points of each component.</summary>
    public int[] Sizes { get; }

    /// <summary>Writes the ratio at each point of a block.</summary>
    public void Ratios(ReadOnlySpan<double> points, Span<double> ratios)
    {
        int count = ratios.Length, m = part.Variables.Length;
        double[] rented = ArrayPool<double>.Shared.Rent((2 * m + 4) * count);
        Span<double> shaped = rented.AsSpan(0, m * count), t = rented.AsSpan(m * count, m * count), rest = rented.AsSpan(2 * m * count);
        Span<double> inside = rest[..count], outside = rest.Slice(count, count);
        Span<double> logs = rest.Slice(2 * count, count), factors = rest.Slice(3 * count, count);
        rest[..(2 * count)].Clear();
        bool hasSpreads = Array.Exists(components, component => component.Spread != 1);
        for (int j = 0; j < points.Length / count; j++)
        {
            int k = Array.IndexOf(part.Variables, j);
            ReadOnlySpan<double> x = points.Slice(j * count, count);
            if (k >= 0) x.CopyTo(shaped[(k * count)..]);
            if (k >= 0 || hasSpreads) LaneLoop.Map(default(AddHalfSquare), x, k >= 0 ? inside : outside, k >= 0 ? inside : outside);
        }

        ratios.Clear();
        foreach ((double spread, double constant, double[] offsets, double[][] rows) in components)
        {
            double excess = 1 - 1 / (spread * spread);
            Columns.Affine(constant, excess, outside, logs);
            Columns.AddScaled(rows.Length == 0 ? excess : 1, inside, logs);
            factors.Fill(1);
            if (rows.Length > 0) BlockProduct.Rows(offsets, rows, shaped, t);
            for (int k = 0; k < rows.Length; k++)
            {
                Span<double> own = t.Slice(k * count, count);
                LaneLoop.Update(default(Logistic), own, factors);
                Columns.AddScaled(1, own, logs);
            }

            LaneLoop.Map(default(Density), logs, factors, logs);
            Columns.AddScaled(1, logs, ratios);
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    private readonly struct AddHalfSquare : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => y + x * x / 2;
    }

    // The logistic density is e^-|t| / (1 + e^-|t|)^2. This leaves the exponent, and gathers the denominator's root.
    private readonly struct Logistic : ILaneUpdate
    {
        [MethodImpl(Lanes.Inline)]
        public void Apply<T>(ref T x, ref T weight)
            where T : struct, ILaneMath<T>
        {
            x = T.IfLess(x, 0, x, -x);
            weight *= 1 + VectorMath.Exp(x.Max(-Ceiling), 0);
        }
    }

    private readonly struct Density : ILaneFunction
    {
        [MethodImpl(Lanes.Inline)]
        public T Of<T>(T x, T y)
            where T : struct, ILaneMath<T> => VectorMath.Exp(x.Min(Ceiling).Max(-Ceiling / 2), 0) / (y * y);
    }
}
