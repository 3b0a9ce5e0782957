namespace LatticeGen.Core;

/// <summary>
/// A matrix of polynomials in one variable. A product of links, from one with a single row to one with a single column,
/// is a tensor train: a function that passes a few numbers from each variable on to the next.
/// </summary>
/// <param name="Variable">No two links of a chain share one.</param>
/// <param name="Rows">As many as the link before has columns.</param>
/// <param name="Columns">The numbers that it passes on.</param>
/// <param name="Coefficients">Row by row, each entry's coefficients in the orthonormal basis, from degree 0 up.</param>
internal sealed record Link(int Variable, int Rows, int Columns, double[] Coefficients)
{
    public const int MaxRank = 8;

    public int Degree => Coefficients.Length / (Rows * Columns) - 1;

    public Span<double> this[int row, int column] => Coefficients.AsSpan((row * Columns + column) * (Degree + 1), Degree + 1);

    /// <summary>The mean of a product of links, which is the product of their means.</summary>
    public static double Mean(Link[] chain)
    {
        DoubleDouble[] state = [chain.Length == 0 ? 0.0 : 1.0];
        foreach (Link link in chain)
        {
            var next = new DoubleDouble[link.Columns];
            for (int row = 0; row < link.Rows; row++)
            {
                for (int column = 0; column < link.Columns; column++) next[column] += state[row] * link[row, column][0];
            }

            state = next;
        }

        return state[0].Hi;
    }

    /// <summary>The root of the sum of the squares of its coefficients.</summary>
    public double Norm()
    {
        double unit = Coefficients.Max(Math.Abs);
        return unit == 0 ? 0 : unit * Math.Sqrt(Coefficients.Sum(c => c / unit * (c / unit)));
    }
}
