using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>
/// The Korobov kernel for alpha that is not whole, tabulated in O(N). It has a singularity at 0, so each octave
/// of x is cut into eight pieces, each with its own Taylor polynomial.
/// </summary>
internal sealed class FractionalKernel(double alpha) : Kernel
{
    private readonly HurwitzSeries series = new(alpha);
    private readonly ConcurrentDictionary<(int Centre, int Bits), KernelPiece> pieces = new();

    public override DoubleDouble AtZero => series.AtZero;

    public override KernelValues On(Ring ring, int threads, CancellationToken cancellation)
    {
        int n = ring.Size;
        var table = new DoubleDouble[n / 2 + 1];
        table[0] = AtZero;
        int pieceCount = 8 * BinaryPolynomial.Degree(n);
        Workers.For(
            pieceCount, n < 1 << 17 ? 1 : threads, (i, token) => Tabulate(31 - 2 * (i % 8), 6 + i / 8, n, table, token), cancellation);
        return (residues, hi, lo) => Gather(table, n, residues, hi, lo);
    }

    [MethodImpl(Lanes.Hot)]
    private static void Gather(DoubleDouble[] table, int n, ReadOnlySpan<int> residues, Span<double> hi, Span<double> lo)
    {
        for (int i = 0; i < residues.Length; i++)
        {
            int excess = 2 * residues[i] - n;
            (hi[i], lo[i]) = table[residues[i] - (excess & ~(excess >> 31))];
        }
    }

    // Fills in the residues r with centre - 1 < 2^bits r / n <= centre + 1.
    [MethodImpl(Lanes.Hot)]
    [SkipLocalsInit]
    private void Tabulate(int centre, int bits, int n, DoubleDouble[] table, CancellationToken cancellation)
    {
        const int Batch = 512;
        Span<int> residues = stackalloc int[Batch];
        Span<double> hi = Lanes.Align(stackalloc double[2 * Batch + Lanes.Widest]), lo = hi.Slice(Batch);
        int last = (int)((centre + 1L) * n >> bits);
        for (int first = (int)((centre - 1L) * n >> bits) + 1; first <= last; first += Batch)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(Batch, last - first + 1);
            for (int i = 0; i < count; i++) residues[i] = first + i;
            if (!pieces.TryGetValue((centre, bits), out KernelPiece? piece)) pieces[(centre, bits)] = piece = series.Expand(centre, bits);
            piece.Evaluate(residues.Slice(0, count), n, hi, lo);
            for (int i = 0; i < count; i++) table[first + i] = new(hi[i], lo[i]);
        }
    }
}
