using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>A polynomial in t = scale * x - centre, where t in [-1, 1] covers part of x in [0, 1/2].</summary>
internal sealed class KernelPiece
{
    private const int Batch = 256;

    private readonly DoubleDouble[] coefficients;
    private readonly double scale;
    private readonly int centre;

    public KernelPiece(IEnumerable<BigFixed> coefficients, double scale, int centre)
    {
        var rounded = coefficients.Select(c => c.ToDoubleDouble()).ToList();
        this.coefficients = [.. rounded.Take(1 + rounded.FindLastIndex(c => Math.Abs(c.Hi) > 1e-34))];
        this.scale = scale;
        this.centre = centre;
    }

    /// <summary>Evaluates at x = min(r, n - r) / n for each residue r. The outputs have room for whole vectors.</summary>
    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    public void Evaluate(ReadOnlySpan<int> residues, int n, Span<double> hi, Span<double> lo)
    {
        Span<double> t = Lanes.Align(stackalloc double[2 * Batch + Lanes.Widest]);
        DoubleDouble inverse = (DoubleDouble)1 / n;
        double half = n / 2.0, top = half * scale - (double)centre * n;
        for (int start = 0; start < residues.Length; start += Batch)
        {
            ReadOnlySpan<int> batch = residues.Slice(start, Math.Min(Batch, residues.Length - start));
            int padded = Lanes.RoundUp(batch.Length);

            // n * t is a whole number of size at most n, and every step here is exact.
            for (int i = 0; i < batch.Length; i++) t[i] = top - Math.Abs(batch[i] - half) * scale;
            t.Slice(batch.Length, padded - batch.Length).Clear();
            ref double hi0 = ref hi.Slice(start, padded)[0], lo0 = ref lo.Slice(start, padded)[0];
            if (Lanes.Use512) Horner<Lanes512>(ref t[0], ref t[Batch], inverse, ref hi0, ref lo0, padded);
            else Horner<NativeLanes>(ref t[0], ref t[Batch], inverse, ref hi0, ref lo0, padded);
        }
    }

    // Coefficients are the outer loop: the steps of one point depend on each other, those of different points do not.
    [MethodImpl(Lanes.Hot)]
    private void Horner<T>(ref double tHi, ref double tLo, DoubleDouble inverse, ref double hi, ref double lo, int count)
        where T : struct, ILanes<T>
    {
        T lanes = default, inverseHi = lanes.Splat(inverse.Hi), inverseLo = lanes.Splat(inverse.Lo);
        DoubleDouble leading = coefficients[coefficients.Length - 1];
        for (nint i = 0; i < count; i += lanes.Count)
        {
            T numerator = lanes.Load(ref tHi, i), product = numerator.Mul(inverseHi);
            Lanes.StoreSum(product, numerator.ProductError(inverseHi, product).Add(numerator.Mul(inverseLo)), ref tHi, ref tLo, i);
            lanes.Splat(leading.Hi).Store(ref hi, i);
            lanes.Splat(leading.Lo).Store(ref lo, i);
        }

        for (int k = coefficients.Length - 2; k >= 0; k--)
        {
            T cHi = lanes.Splat(coefficients[k].Hi), cLo = lanes.Splat(coefficients[k].Lo);
            for (nint i = 0; i < count; i += lanes.Count)
            {
                T a = lanes.Load(ref hi, i), t = lanes.Load(ref tHi, i), product = a.Mul(t), sum = product.Add(cHi);
                T cross = a.Mul(lanes.Load(ref tLo, i)).Add(lanes.Load(ref lo, i).Mul(t));
                T low = a.ProductError(t, product).Add(cross).Add(cLo);
                Lanes.StoreSum(sum, Lanes.SumError(product, cHi, sum).Add(low), ref hi, ref lo, i);
            }
        }
    }
}
