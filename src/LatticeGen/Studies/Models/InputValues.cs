using System.Collections;

namespace LatticeGen;

/// <summary>The values of a model's inputs at one point, by name or in their order.</summary>
public sealed class InputValues : IReadOnlyList<double>
{
    private readonly Inputs inputs;
    private readonly double[] values;

    internal InputValues(Inputs inputs, double[] values) => (this.inputs, this.values) = (inputs, values);

    /// <inheritdoc/>
    public int Count => values.Length;

    /// <inheritdoc/>
    public double this[int index] => values[index];

    /// <summary>The value of the input with this name.</summary>
    public double this[string name] => values[inputs.IndexOf(name)];

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => values.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Each name with its value, to all its digits.</summary>
    public override string ToString() => inputs.Describe(values);
}
