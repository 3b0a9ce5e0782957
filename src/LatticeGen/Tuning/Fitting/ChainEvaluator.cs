using System.Buffers;
using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Evaluates a product of links on points held by coordinate.</summary>
internal sealed class ChainEvaluator(Link[] chain, bool isNormal)
{
    // The points whose states and basis stay in the first-level cache.
    private const int Group = 256;

    /// <summary>Adds it to the result. Variable j of point i is columns[j][i], or without columns points[j * count + i].</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddTo(ReadOnlySpan<double> points, double[][]? columns, Span<double> result)
    {
        const int States = Link.MaxRank * Group;
        double[] rented = ArrayPool<double>.Shared.Rent(2 * States + (Polynomial.MaxDegree + 1) * Group + Lanes.Widest);
        Span<double> memory = Lanes.Align(rented), table = memory[(2 * States + Group)..];
        for (int first = 0; first < result.Length; first += Group)
        {
            int count = Math.Min(Group, result.Length - first), side = 0;
            memory[..count].Fill(1);
            foreach (Link link in chain)
            {
                ReadOnlySpan<double> variable = columns is null ? points[(link.Variable * result.Length)..] : columns[link.Variable];
                Basis.Fill(variable.Slice(first, count), isNormal, link.Degree, table, count);
                Advance(link, table, memory[side..], memory[(States - side)..], memory.Slice(2 * States, count));
                side = States - side;
            }

            Columns.AddScaled(1, memory.Slice(side, count), result[first..]);
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    // next = state * link, for as many points as the scratch has entries.
    [MethodImpl(Lanes.Hot)]
    private static void Advance(Link link, ReadOnlySpan<double> basis, ReadOnlySpan<double> state, Span<double> next, Span<double> scratch)
    {
        int count = scratch.Length;
        for (int column = 0; column < link.Columns; column++)
        {
            Span<double> sum = next.Slice(column * count, count);
            for (int row = 0; row < link.Rows; row++)
            {
                Span<double> entry = row == 0 ? sum : scratch, coefficients = link[row, column];
                BlockProduct.Row(coefficients[0], coefficients[1..], basis, entry);
                Columns.Multiply(state.Slice(row * count, count), entry, entry);
                if (row > 0) Columns.AddScaled(1, entry, sum);
            }
        }
    }
}
