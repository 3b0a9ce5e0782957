namespace LatticeGen.Core;

/// <summary>The point 0 in a search by components. Its slope q is the largest of all, so it sets their scale.</summary>
internal sealed class Origin(SpaceModel space)
{
    // Squares of this stay finite, and points that are 1e-250 of the origin still have normal ones.
    private const int ScaledExponent = 400;

    private readonly Interactions interactions = space.Whole.Interactions;
    private readonly double[] state = new double[2 * space.Whole.Interactions.Rows * Lanes.Widest];
    private int folded;

    public DoubleDouble Slope { get; private set; }

    /// <summary>A power of two for the orbits.</summary>
    public double Scale => DoubleDouble.PowerOfTwo(Math.Min(ScaledExponent - Scaled.Of(Slope).Exponent, 900));

    public void Fold(double weight)
    {
        Span<double> hi = stackalloc double[Lanes.Widest], lo = stackalloc double[Lanes.Widest];
        (hi[0], lo[0]) = space.Kernel.AtZero;
        interactions.Fold(hi, lo, weight, folded++, state, 1);
        interactions.Slopes(state, hi, lo, 1);
        Slope = new(hi[0], lo[0]);
    }
}
