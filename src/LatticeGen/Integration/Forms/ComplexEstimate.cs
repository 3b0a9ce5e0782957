using System.Numerics;

namespace LatticeGen;

/// <summary>A complex integral's estimate, and a disc about it that holds the integral.</summary>
public sealed record ComplexEstimate
{
    private ComplexEstimate(Estimate real, Estimate imaginary) => (Real, Imaginary) = (real, imaginary);

    /// <summary>The real part on its own. It also has the seed and the count of evaluations.</summary>
    public Estimate Real { get; }

    /// <summary>The imaginary part on its own.</summary>
    public Estimate Imaginary { get; }

    /// <summary>The mean of the replications.</summary>
    public Complex Value => new(Real.Value, Imaginary.Value);

    /// <summary>
    /// Bounds the modulus of the error, at a confidence level of 80% or more, however the two parts are correlated.
    /// </summary>
    public double Radius => double.Hypot(Real.HalfWidth, Imaginary.HalfWidth);

    /// <summary>Whether <see cref="Radius"/> met the tolerance, a relative one being on the modulus of <see cref="Value"/>.</summary>
    public bool Converged => Real.Converged && Imaginary.Converged;

    /// <summary>The warnings of both parts, but one part alone may be 0 everywhere.</summary>
    public EstimateWarnings Warnings =>
        ((Real.Warnings | Imaginary.Warnings) & ~EstimateWarnings.OnlyZeros) | (Real.Warnings & Imaginary.Warnings);

    /// <summary>The value, to the digits that the radius warrants, and the cost; then a line for each warning.</summary>
    public override string ToString()
    {
        string imaginary = EstimateText.Digits(Math.Abs(Imaginary.Value), Radius);
        string value = $"{EstimateText.Digits(Real.Value, Radius)} {(Imaginary.Value < 0 ? '-' : '+')} {imaginary}i";
        return EstimateText.Of(value, Radius, Real with { Converged = Converged }, Warnings);
    }

    /// <summary>Integrates the two parts as components, which share the tolerance in proportion to their errors.</summary>
    internal static ComplexEstimate Of(
        ComplexIntegrand integrand, IntegrationOptions? options, Func<Func<BlockIntegrand>, IntegrationOptions, Estimate[]> run)
    {
        IntegrationOptions given = options ?? new();
        Estimate[] parts = run(Split, given with { ToleranceShares = Shares });
        return new(parts[0], parts[1]);

        BlockIntegrand Split()
        {
            ArgumentNullException.ThrowIfNull(integrand);
            return BlockIntegrand.Of(2, (ReadOnlySpan<double> x, Span<double> values) =>
            {
                Complex value = integrand(x);
                (values[0], values[1]) = (value.Real, value.Imaginary);
            });
        }

        double[] Shares(Estimate[] estimates)
        {
            var whole = new ComplexEstimate(estimates[0], estimates[1]);
            double tolerance = given.Tolerance(whole.Value.Magnitude);
            return Array.ConvertAll(
                estimates, part => double.IsNormal(whole.Radius) ? part.HalfWidth / whole.Radius * tolerance : tolerance);
        }
    }
}
