using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>The sums S[k] = sum_i q[i] W[(i + k) mod P] for all k at once, for one W and many q, in O(P log P).</summary>
/// <remarks>
/// They are the folded coefficients of a product of two real polynomials, which is taken modulo x^n - i for a power of
/// two n >= P: the real parts then hold its lower half and the imaginary parts its upper half. The modulus is split
/// depth first, as in an FFT, but only down to degree 8. So a cell of eight coefficients is always treated as a whole,
/// no lanes are shuffled, and the vector width changes no operation.
/// </remarks>
internal abstract class Correlator
{
    /// <summary>The coefficients in a cell. It holds their real parts, their imaginary parts, and then any low parts.</summary>
    protected const int Cell = Lanes.Widest;

    /// <summary>The cells that are finished together in the first-level cache; a power of four.</summary>
    protected const int Leaf = 64;

    // Below this many cells a second thread costs more than it saves.
    private const int ParallelCells = 1 << 12;

    private readonly int cells, cellSize;

    protected Correlator(int period, int cellSize)
    {
        (Period, this.cellSize) = (period, cellSize);
        for (cells = 1; cells * Cell < period;) cells *= 2;
        Roots = Twiddles.For(cells);
        Data = new(cells * cellSize);
        Spectrum = new(cells * cellSize);
    }

    protected int Period { get; }

    protected double[] Roots { get; }

    protected AlignedArray Data { get; }

    /// <summary>W, reversed and split, and divided by the number of cells, which merging multiplies by.</summary>
    protected AlignedArray Spectrum { get; }

    /// <summary>The number of times that a coefficient is split, counting those within a cell.</summary>
    public static int Depth(int period) => Math.Max(3, BinaryPolynomial.Degree(period - 1) + 1);

    /// <summary>Ends its use.</summary>
    public void Release()
    {
        Data.Release();
        Spectrum.Release();
    }

    /// <summary>Splits W. A subclass calls it once it is ready.</summary>
    [MethodImpl(Lanes.Hot)]
    protected void Prepare(ReadOnlySpan<double> wHi, ReadOnlySpan<double> wLo, int threads, CancellationToken cancellation)
    {
        Span<double> data = Data.Span;
        double scale = 1.0 / cells;
        for (int i = 0; i < Period; i++)
        {
            int at = i / Cell * cellSize + i % Cell, from = i == 0 ? 0 : Period - i;
            data[at] = wHi[from] * scale;
            if (cellSize > 2 * Cell) data[at + 2 * Cell] = wLo[from] * scale;
        }

        Visit(1, 0, cells, multiply: false, threads, cancellation);
        data.CopyTo(Spectrum.Span);
    }

    /// <summary>
    /// Multiplies by q, whose arrays are padded with zeros to whole cells. Then S[k] is the sum of the two <see cref="Places"/>.
    /// </summary>
    protected void Multiply(double[] qHi, double[] qLo, int threads, CancellationToken cancellation)
    {
        InRanges(cells, threads, (from, to) => Load(qHi, qLo, from, to), cancellation);
        Visit(1, 0, cells, multiply: true, threads, cancellation);
    }

    /// <summary>Where in <see cref="Data"/> the two coefficients that fold onto k lie.</summary>
    [MethodImpl(Lanes.Inline)]
    protected (int Lower, int Upper) Places(int k)
    {
        uint n = (uint)(cells * Cell), lower = (uint)(k == 0 ? 0 : Period - k), upper = lower + (uint)Period, wrapped = upper & (n - 1);
        return ((int)(lower / Cell * (uint)cellSize + lower % Cell),
            (int)(wrapped / Cell * (uint)cellSize + wrapped % Cell) + (upper < n ? 0 : Cell));
    }

    /// <summary>Shares out a loop over 0 to count - 1.</summary>
    protected void InRanges(int count, int threads, Action<int, int> body, CancellationToken cancellation)
    {
        int ranges = cells < ParallelCells ? 1 : Math.Min(threads, 64);
        Workers.For(ranges, threads, (i, _) => body((int)((long)count * i / ranges), (int)((long)count * (i + 1) / ranges)), cancellation);
    }

    /// <summary>(a, b) becomes (a + s b, a - s b) for the two halves of each node, or the reverse, which doubles them.</summary>
    protected abstract void Halve(Pass pass, bool merge);

    /// <summary>Two levels at once. Here a pass's parts are the quarters of each node.</summary>
    protected virtual void Quarter(Pass pass, bool merge)
    {
        Pass children = pass with { Node = 2 * pass.Node, Nodes = 2 * pass.Nodes };
        if (merge) Halve(children, merge);
        Halve(pass with { Part = 2 * pass.Part }, merge);
        Halve(pass with { Part = 2 * pass.Part, From = pass.From + pass.Part, To = pass.To + pass.Part }, merge);
        if (!merge) Halve(children, merge);
    }

    /// <summary>Multiplies each of up to <see cref="Leaf"/> cells by the spectrum's, modulo x^8 - r of its node.</summary>
    protected abstract void MultiplyCells(int node, int first, int count);

    [MethodImpl(Lanes.Hot)]
    private void Load(double[] qHi, double[] qLo, int from, int to)
    {
        NativeLanes lanes = default, zero = lanes.Splat(0);
        int filled = Math.Max(from, Math.Min(to, (Period + Cell - 1) / Cell));
        for (int cell = from; cell < filled; cell++)
        {
            ref double target = ref Data[cell * cellSize];
            for (nint i = 0; i < Cell; i += lanes.Count)
            {
                Lanes.StorePair(lanes.Load(ref qHi[cell * Cell], i), zero, ref target, i, Cell);
                if (cellSize > 2 * Cell) Lanes.StorePair(lanes.Load(ref qLo[cell * Cell], i), zero, ref target, 2 * Cell + i, Cell);
            }
        }

        Data.Span.Slice(filled * cellSize, (to - filled) * cellSize).Clear();
    }

    private void Visit(int node, int first, int count, bool multiply, int threads, CancellationToken cancellation)
    {
        bool powerOfFour = BinaryPolynomial.Degree(count) % 2 == 0;
        if (powerOfFour && count <= Leaf)
        {
            Finish(node, first, count, multiply);
            return;
        }

        VisitChildren(node, first, count, powerOfFour ? 4 : 2, multiply, count < ParallelCells ? 1 : threads, cancellation);
    }

    private void VisitChildren(int node, int first, int count, int ways, bool multiply, int threads, CancellationToken cancellation)
    {
        int part = count / ways;
        Sweep(merge: false);
        Workers.For(
            ways, threads, (i, token) => Visit(ways * node + i, first + i * part, part, multiply, Math.Max(1, threads / ways), token),
            cancellation);
        if (multiply) Sweep(merge: true);

        void Sweep(bool merge) => InRanges(part, threads, (from, to) =>
        {
            if (ways == 4) Quarter(new(node, 1, first, part, from, to), merge);
            else Halve(new(node, 1, first, part, from, to), merge);
        }, cancellation);
    }

    private void Finish(int node, int first, int count, bool multiply)
    {
        for (int nodes = 1; nodes < count; nodes *= 4) Quarter(Level(nodes), merge: false);
        if (!multiply) return;
        MultiplyCells(node * count, first, count);
        for (int nodes = count / 4; nodes >= 1; nodes /= 4) Quarter(Level(nodes), merge: true);

        Pass Level(int nodes) => new(node * nodes, nodes, first, count / nodes / 4, 0, count / nodes / 4);
    }

    /// <summary>
    /// Neighbouring nodes, whose cells start at First and come in parts of Part, and the cells From to To - 1 of each part.
    /// </summary>
    protected readonly record struct Pass(int Node, int Nodes, int First, int Part, int From, int To);
}
