using LatticeGen.Core;

namespace LatticeGen;

/// <summary>N points in [0, 1)^d, computed on demand. A point's bits do not depend on how it is asked for.</summary>
public abstract class PointSet
{
    private protected PointSet(int n, int dimension) => (N, Dimension) = (n, dimension);

    /// <summary>The number of points.</summary>
    public int N { get; }

    /// <summary>The number of coordinates d of a point.</summary>
    public int Dimension { get; }

    /// <summary>The numbers that define an unshifted lattice.</summary>
    internal virtual GeneratingVector Vector => throw new InvalidOperationException("Only an unshifted lattice has a generating vector.");

    /// <summary>Writes one point's d coordinates.</summary>
    public void GetPoint(int index, Span<double> point)
    {
        Require.Length(point.Length, Dimension, nameof(point));
        Write(Require.InRange(index, 0, N - 1, nameof(index)), new(point, 1, Dimension, 1));
    }

    /// <summary>Writes consecutive points one after another: coordinate j of point start + i is at [i * d + j].</summary>
    /// <param name="start">The index of the first point.</param>
    /// <param name="points">Room for a whole number of points; its length decides how many.</param>
    public void GetPoints(int start, Span<double> points) => Write(start, Rows(start, points));

    /// <summary>Writes consecutive points for SIMD: coordinate j of point start + i is at [j * count + i].</summary>
    /// <param name="start">The index of the first point.</param>
    /// <param name="block">Room for a whole number of points; its length decides their count.</param>
    public void GetBlock(int start, Span<double> block) => Write(start, Columns(start, block));

    /// <summary>Visits the points in order with <c>foreach</c>. Each span is valid until the next.</summary>
    public PointEnumerator GetEnumerator() => new(this);

    internal abstract void Write(int start, PointLayout layout);

    /// <summary>The set under its kind of random shift, made from d uniform numbers that it may keep.</summary>
    internal virtual PointSet ShiftedBy(double[] uniforms) => this;

    private protected PointLayout Rows(int start, Span<double> points) =>
        new(points, CountIn(start, points.Length, nameof(points)), Dimension, 1);

    private protected PointLayout Columns(int start, Span<double> block)
    {
        int count = CountIn(start, block.Length, nameof(block));
        return new(block, count, 1, count);
    }

    private protected ReadOnlySpan<double> CheckShift(ReadOnlySpan<double> shift)
    {
        Require.Length(shift.Length, Dimension, nameof(shift));
        Require.InUnitInterval(shift, nameof(shift));
        return shift;
    }

    private protected static int[] CheckComponents(ReadOnlySpan<int> components, int size, string name)
    {
        if (components.IsEmpty) throw Require.Invalid(name, $"{name} must have at least one component.");
        int j = components.IndexOfAnyExceptInRange(0, size - 1);
        return j < 0
            ? components.ToArray()
            : throw Require.OutOfRange(name, $"{name}[{j}] must lie in [0, {size - 1}], but is {components[j]}.");
    }

    private protected static string Abridged(ReadOnlySpan<int> values) =>
        string.Join(", ", values[..Math.Min(values.Length, 8)].ToArray()) + (values.Length > 8 ? ", ..." : "");

    private int CountIn(int start, int length, string name)
    {
        (int count, int rest) = Math.DivRem(length, Dimension);
        if (rest != 0)
            throw Require.Invalid(name, $"The length of {name} must be a multiple of the dimension {Dimension}, but is {length}.");
        if (start < 0 || start > N - count)
            throw Require.OutOfRange(nameof(start), $"{count} points from index {start} do not lie among the {N} of the set.");
        return count;
    }
}
