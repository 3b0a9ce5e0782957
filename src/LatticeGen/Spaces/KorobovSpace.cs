using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The weighted Korobov space of periodic functions, with w(x) = 2 sum_k cos(2 pi k x) / k^(2 alpha).</summary>
public sealed class KorobovSpace : WeightedSpace
{
    /// <summary>A space with the weights gamma_j = j^(-gammaDecay).</summary>
    /// <param name="d">The dimension, 1 to 100,000.</param>
    /// <param name="alpha">The smoothness, any real number in (1/2, 16].</param>
    /// <param name="gammaDecay">How fast the variables lose importance; 0 gives equal weights.</param>
    public KorobovSpace(int d, double alpha, double gammaDecay)
        : base(new(Family.Korobov, d, alpha, gammaDecay, null))
    {
    }

    /// <summary>A space with listed weights.</summary>
    /// <param name="alpha">The smoothness, any real number in (1/2, 16].</param>
    /// <param name="weights">gamma_j >= 0, not squared, one for each dimension.</param>
    public KorobovSpace(double alpha, ReadOnlySpan<double> weights)
        : base(Listed(Family.Korobov, alpha, weights))
    {
    }

    internal KorobovSpace(SpaceParameters parameters)
        : base(parameters)
    {
    }

    /// <summary>The worst-case error e (not e^2) of a lattice; see <see cref="AssessError"/>.</summary>
    public double WorstCaseError(Lattice lattice, CancellationToken cancellationToken = default) => AssessError(lattice, cancellationToken).Error;

    /// <summary>The worst-case error of any lattice, in O(d N) double-double operations.</summary>
    /// <remarks>Where alpha is not a whole number this takes 8 N bytes, and N is limited to 2^28.</remarks>
    public ErrorAssessment AssessError(Lattice lattice, CancellationToken cancellationToken = default)
    {
        if (lattice?.N > Limits.MaxPoints && !double.IsInteger(Alpha))
            throw Require.OutOfRange(nameof(lattice), $"N must be at most {Limits.MaxPoints} where alpha is not a whole number, but is {lattice.N}.");
        return Assess(lattice!, cancellationToken);
    }

    /// <summary>
    /// B = (prod_j (1 + 2 gamma_j^(1/lambda) zeta(alpha/lambda)) / ((1 - eta)(N - 1)))^lambda. At least a share eta of
    /// all vectors have e &lt;= B for every lambda at once.
    /// </summary>
    /// <param name="n">The prime number of points N.</param>
    /// <param name="eta">The share, in (0, 1).</param>
    /// <param name="lambda">In [1/2, alpha), or null for the one that gives the least bound.</param>
    public ErrorBound WorstCaseErrorBound(int n, double eta = Limits.DefaultEta, double? lambda = null)
    {
        if (!Primes.IsPrime(n)) throw Require.OutOfRange(nameof(n), $"The bound holds for a prime number of points, and {n} is not prime.");
        Require.Level(eta, nameof(eta));
        double at = lambda ?? ErrorBounds.ArgMin(Model, l => ErrorBounds.LogBound(Model, n, eta, l));
        if (!(at >= 0.5 && at < Alpha)) throw Require.OutOfRange(nameof(lambda), $"lambda must lie in [0.5, {Alpha}), but is {at}.");
        return new(Math.Exp(ErrorBounds.LogBound(Model, n, eta, at)), at);
    }

    /// <summary>Whether a lattice with prime N is in the paper's good set: e &lt;= B for every lambda.</summary>
    /// <exception cref="ArithmeticException">Both e and B are too small for double-double to compare.</exception>
    public bool IsInGoodSet(Lattice lattice, double eta = Limits.DefaultEta, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(lattice);
        double bound = WorstCaseErrorBound(lattice.N, eta).Value;
        ErrorAssessment error = AssessError(lattice, cancellationToken);
        return error.Error <= bound || (error.IsUpperBound
            ? throw new ArithmeticException(FormattableString.Invariant($"The bound {bound:g3} and the lattice's error both lie below {error.Error:g3}, the least error that can be resolved."))
            : false);
    }
}
