using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The weighted Walsh space in base 2: w(0) = mu = 1 / (1 - 2^(1 - 2 alpha)), and
/// w(x) = mu - (mu + 1) 2^((i - 1)(1 - 2 alpha)) where x has its first nonzero binary digit in place i.
/// </summary>
public sealed class WalshSpace : WeightedSpace
{
    /// <inheritdoc cref="KorobovSpace(int, double, double)"/>
    public WalshSpace(int d, double alpha, double gammaDecay)
        : base(new(Family.Walsh, d, alpha, gammaDecay, null))
    {
    }

    /// <inheritdoc cref="KorobovSpace(double, ReadOnlySpan{double})"/>
    public WalshSpace(double alpha, ReadOnlySpan<double> weights)
        : base(Listed(Family.Walsh, alpha, weights))
    {
    }

    internal WalshSpace(SpaceParameters parameters)
        : base(parameters)
    {
    }

    /// <summary>The worst-case error e (not e^2) of a polynomial lattice; see <see cref="AssessError"/>.</summary>
    public double WorstCaseError(PolynomialLattice lattice, CancellationToken cancellationToken = default) =>
        AssessError(lattice, cancellationToken).Error;

    /// <summary>The worst-case error of any polynomial lattice, its points expanded to infinitely many digits.</summary>
    public ErrorAssessment AssessError(PolynomialLattice lattice, CancellationToken cancellationToken = default) =>
        Assess(lattice, cancellationToken);
}
