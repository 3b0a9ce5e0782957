using System.Collections.Immutable;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The factors Gamma_l, not squared, by which a set of l variables weighs more or less than the product of its gamma_j.
/// Sets of more than 1,000 variables always weigh 0.
/// </summary>
public sealed class OrderWeights
{
    private readonly OrderParameters parameters;

    /// <summary>Gamma_l = orderWeights[l - 1] (l!)^factorialPower. Orders past the list weigh 0.</summary>
    /// <param name="orderWeights">1 to 1,000 values of at least 0.</param>
    /// <param name="factorialPower">In [-16, 16].</param>
    public OrderWeights(ReadOnlySpan<double> orderWeights, double factorialPower = 0)
        : this(new OrderParameters(new(orderWeights.ToArray()), factorialPower))
    {
    }

    internal OrderWeights(OrderParameters parameters) => this.parameters = Require.That(parameters, parameters.Check());

    /// <summary>The listed values; empty for <see cref="Factorial"/>.</summary>
    public ImmutableArray<double> Values => [.. parameters.Listed ?? Enumerable.Empty<double>()];

    /// <summary>The power of l! that multiplies them.</summary>
    public double FactorialPower => parameters.FactorialPower;

    /// <summary>
    /// Gamma_l = (l!)^factorialPower for every order, also past 170!, which no double holds. A power of 0 means product weights.
    /// </summary>
    public static OrderWeights Factorial(double factorialPower = 1) => new(new OrderParameters(null, factorialPower));

    /// <summary>The first few values, and the power.</summary>
    public override string ToString() => parameters.ToString();

    internal static OrderParameters? ParametersOf(OrderWeights orderWeights)
    {
        ArgumentNullException.ThrowIfNull(orderWeights);
        return OrderParameters.Of(orderWeights.parameters.Listed, orderWeights.FactorialPower);
    }
}
