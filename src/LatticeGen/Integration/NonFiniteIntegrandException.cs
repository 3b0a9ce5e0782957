using System.Collections.Immutable;

namespace LatticeGen;

/// <summary>An integrand gave NaN or an infinity, which stops the run.</summary>
public sealed class NonFiniteIntegrandException : ArithmeticException
{
    internal NonFiniteIntegrandException(double[] point, int component, int components, double value)
        : this(Describe(point, components > 1 ? $" in component {component}" : "", value), [.. point], component, value)
    {
    }

    private NonFiniteIntegrandException(string message, ImmutableArray<double> point, int component, double value)
        : base(message) => (Point, Component, Value) = (point, component, value);

    /// <summary>The point that the integrand was given, after all transforms.</summary>
    public ImmutableArray<double> Point { get; }

    /// <summary>The component that was not finite; 0 for a scalar integrand.</summary>
    public int Component { get; }

    /// <summary>What the integrand gave.</summary>
    public double Value { get; }

    internal NonFiniteIntegrandException With(string hint) => new($"{Message} {hint}", Point, Component, Value);

    private static string Describe(double[] point, string where, double value) =>
        FormattableString.Invariant($"The integrand returned {value}{where} at x = {PointText.Of(point)}.");
}
