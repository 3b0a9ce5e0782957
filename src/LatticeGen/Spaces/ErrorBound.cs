namespace LatticeGen;

/// <summary>A bound B on the worst-case error e (not e^2), with the lambda that gives it.</summary>
public readonly record struct ErrorBound
{
    internal ErrorBound(double value, double lambda) => (Value, Lambda) = (value, lambda);

    /// <summary>The bound B; positive infinity where it exceeds the range of a double.</summary>
    public double Value { get; }

    /// <summary>The exponent lambda in [1/2, alpha).</summary>
    public double Lambda { get; }
}
