namespace LatticeGen;

/// <summary>Which outputs are control variates of mean 0 for each of the first <paramref name="Components"/> outputs.</summary>
internal sealed record Regression(int Components, Func<int, IEnumerable<int>> ControlsOf);

/// <summary>The step after the integrand: from its values to the outputs that are summed.</summary>
internal abstract class ValueMap
{
    /// <summary>Multiplies each value by its point's weight. A point of no weight counts as 0, whatever the integrand gave there.</summary>
    public static ValueMap Weighing { get; } = new Weigh();

    /// <summary>Set where some outputs are controls whose coefficients are still to be fitted.</summary>
    public virtual Regression? Regression => null;

    public virtual int Outputs(int components) => components;

    /// <summary>Works in place, on a row of the block's count for each component, with room for as many as there are outputs.</summary>
    public abstract void Apply(ref Block block, Span<double> values, int components);

    private sealed class Weigh : ValueMap
    {
        public override void Apply(ref Block block, Span<double> values, int components)
        {
            for (int c = 0; c < components; c++) Columns.Weigh(values.Slice(c * block.Count, block.Count), block.Weights);
        }
    }
}
