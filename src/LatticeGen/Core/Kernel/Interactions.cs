namespace LatticeGen.Core;

/// <summary>The term of the point 0 in e^2, and sound bounds on the rounding error of e^2 in each precision.</summary>
internal readonly record struct StageBounds(DoubleDouble AtOrigin, double InDoubles, double Precisely);

/// <summary>
/// How the dimensions of a point combine into its term of e^2, the sum over nonempty u of gamma_u^2 prod_{j in u} w_j.
/// </summary>
/// <remarks>
/// A block of points has a state, which starts as zeros and takes in one dimension at a time. It is made of rows of
/// equal length: the high parts of a double-double for each point, then their low parts, and so on.
/// </remarks>
internal abstract class Interactions
{
    /// <summary>The double-doubles in the state of one point.</summary>
    public abstract int Rows { get; }

    /// <summary>Gamma_1^2, by which a variable on its own counts.</summary>
    public virtual double FirstOrder => 1;

    /// <summary>Gamma_2^2, by which a pair counts, or less.</summary>
    public virtual double SecondOrder => 1;

    /// <summary>For dimensions that are folded in in this order.</summary>
    public abstract StageBounds Bounds(double[] weights, DoubleDouble kernelAtZero);

    /// <summary>The sum of a block's terms in doubles. Dimension j reads its kernel values from table[offsets[j]] on.</summary>
    public abstract double SumInDoubles(
        double[] table, ReadOnlySpan<int> offsets, double[] weights, int count, CancellationToken cancellation);

    /// <summary>Takes one more dimension into a state that holds <paramref name="folded"/> of them.</summary>
    public abstract void Fold(ReadOnlySpan<double> wHi, ReadOnlySpan<double> wLo, double weight, int folded, Span<double> state, int count);

    /// <summary>Writes each point's term.</summary>
    public abstract void Terms(ReadOnlySpan<double> state, Span<double> hi, Span<double> lo, int count);

    /// <summary>Writes each point's q, such that one more dimension adds gamma^2 w (<see cref="FirstOrder"/> + q) to its term.</summary>
    public abstract void Slopes(ReadOnlySpan<double> state, Span<double> hi, Span<double> lo, int count);
}
