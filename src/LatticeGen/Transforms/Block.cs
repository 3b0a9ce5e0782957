namespace LatticeGen;

/// <summary>Points on their way to the integrand, held coordinate by coordinate, with a weight for each.</summary>
internal ref struct Block(Span<double> points, Span<double> spare, Span<double> weights, Span<double> notes)
{
    private readonly Span<double> notes = notes;

    public Span<double> Points { get; private set; } = points;

    /// <summary>As large as <see cref="Points"/>, for a transform that cannot work in place.</summary>
    public Span<double> Spare { get; private set; } = spare;

    public Span<double> Weights { get; } = weights;

    public readonly int Count => Weights.Length;

    public readonly Span<double> this[int coordinate] => Points.Slice(coordinate * Count, Count);

    /// <summary>A value for each point, which one stage leaves for a later one.</summary>
    public readonly Span<double> Note(int index) => notes.Slice(index * Count, Count);

    /// <summary>Makes what was written to <see cref="Spare"/> the points.</summary>
    public void Swap()
    {
        Span<double> written = Spare;
        Spare = Points;
        Points = written;
    }
}

/// <summary>One stage between the lattice and the integrand. It treats each point alone, so blocks can have any size.</summary>
internal abstract class BlockTransform
{
    /// <summary>Whether it gives any point a weight other than 1.</summary>
    public virtual bool HasWeights => false;

    public abstract void Apply(ref Block block);
}
