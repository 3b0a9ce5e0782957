namespace LatticeGen;

/// <summary>Where among the outputs the control variates are.</summary>
/// <param name="Components">The leading outputs, whose integrals are wanted.</param>
/// <param name="TwinOf">For each of them, another output with the same integral, if it has one.</param>
/// <param name="Shared">Outputs whose integral is 0.</param>
internal sealed record Regression(int Components, Func<int, int?> TwinOf, int[] Shared)
{
    /// <summary>For each component, more such outputs, whose integrals are known only by estimates.</summary>
    public Func<int, EstimatedControl[]> EstimatedOf { get; init; } = _ => [];
}

/// <summary>An output that had the mean of some independent estimates taken off, and how far each of those was from that mean.</summary>
internal sealed record EstimatedControl(int Output, double[] Deviations);

/// <summary>The step after the integrand: from its values to the outputs that are summed.</summary>
internal abstract class ValueMap
{
    /// <summary>Multiplies each value by its point's weight. A point of no weight counts as 0, whatever the integrand gave there.</summary>
    public static ValueMap Weighing { get; } = new Weigh();

    /// <summary>Leaves the weights out.</summary>
    public static ValueMap Unchanged { get; } = new Keep();

    /// <summary>Set where some outputs are controls whose coefficients are still to be fitted.</summary>
    public virtual Regression? Regression => null;

    /// <summary>The size of what it adds to a component and takes off again, which rounding errors are in proportion to.</summary>
    public virtual double Cancelled(int output) => 0;

    /// <summary>The constant that it takes off a component before any weight multiplies.</summary>
    public virtual double Offset(int component) => 0;

    public virtual int Outputs(int components) => components;

    /// <summary>Works in place, on a row of the block's count for each component, with room for as many as there are outputs.</summary>
    public abstract void Apply(ref Block block, Span<double> values, int components);

    private sealed class Keep : ValueMap
    {
        public override void Apply(ref Block block, Span<double> values, int components)
        {
        }
    }

    private sealed class Weigh : ValueMap
    {
        public override void Apply(ref Block block, Span<double> values, int components)
        {
            for (int c = 0; c < components; c++) Columns.Weigh(values.Slice(c * block.Count, block.Count), block.Weights);
        }
    }
}
