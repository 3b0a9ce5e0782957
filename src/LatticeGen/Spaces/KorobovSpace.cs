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

    /// <summary>
    /// A space with product and order-dependent (POD) weights: a set u of variables weighs Gamma_|u| times the product of
    /// its gamma_j = j^(-gammaDecay). With a decay of 0 the weights depend on the order alone.
    /// </summary>
    public KorobovSpace(int d, double alpha, double gammaDecay, OrderWeights orderWeights)
        : base(new(Family.Korobov, d, alpha, gammaDecay, null) { Orders = OrderWeights.ParametersOf(orderWeights) })
    {
    }

    /// <summary>A space with POD weights: a set u of variables weighs Gamma_|u| times the product of its listed gamma_j.</summary>
    public KorobovSpace(double alpha, ReadOnlySpan<double> weights, OrderWeights orderWeights)
        : base(Listed(Family.Korobov, alpha, weights) with { Orders = OrderWeights.ParametersOf(orderWeights) })
    {
    }

    internal KorobovSpace(SpaceParameters parameters)
        : base(parameters)
    {
    }

    /// <summary>The Gamma_l of POD weights, or null for product weights.</summary>
    public OrderWeights? OrderWeights => Model.Parameters.Orders is { } orders ? new(orders) : null;

    /// <summary>
    /// The usual space for an elliptic PDE whose coefficient has modes of size b_j, with alpha = 1 and the POD weights
    /// gamma_u^2 = (|u|! prod_j b_j / sqrt rho)^(2 / (1 + lambda)) / (2 pi^2)^|u|, where rho = 2 zeta(2 lambda) / (2 pi^2)^lambda.
    /// </summary>
    /// <param name="modeSizes">b_j >= 0: the largest value of mode j over the least value of the coefficient.</param>
    /// <param name="lambda">In (1/2, 1]. The weights aim at the rate N^(-1 / (2 lambda)); faster-falling b_j allow a smaller one.</param>
    public static KorobovSpace ForPde(ReadOnlySpan<double> modeSizes, double lambda = 0.55)
    {
        if (lambda is not (> 0.5 and <= 1)) throw Require.OutOfRange(nameof(lambda), $"lambda must lie in (0.5, 1], but is {lambda}.");
        double[] sizes = modeSizes.ToArray();
        Problem.Throw(Checks.NotNegative(nameof(modeSizes), sizes));

        // In double-double, so that the weights, and with them the tables, are the same on every platform.
        DoubleDouble logScale = DoubleDouble.Log(2 * Math.PI * Math.PI);
        DoubleDouble logRho = DoubleDouble.Log(Kernel.For(Family.Korobov, lambda).AtZero) - logScale * lambda;
        double power = 1 / (1 + lambda);
        double Weight(double b) => b == 0 ? 0 : DoubleDouble.Exp((DoubleDouble.Log(b) - logRho / 2) * power - logScale / 2).Hi;
        return new(1, Array.ConvertAll(sizes, Weight), OrderWeights.Factorial(power));
    }

    /// <summary>The worst-case error e (not e^2) of a lattice; see <see cref="AssessError"/>.</summary>
    public double WorstCaseError(Lattice lattice, CancellationToken cancellationToken = default) =>
        AssessError(lattice, cancellationToken).Error;

    /// <summary>The worst-case error of any lattice, in O(d N) double-double operations.</summary>
    /// <remarks>Where alpha is not a whole number this takes 8 N bytes, and N is limited to 2^28.</remarks>
    public ErrorAssessment AssessError(Lattice lattice, CancellationToken cancellationToken = default)
    {
        if (lattice?.N > Limits.MaxPoints && !double.IsInteger(Alpha))
        {
            throw Require.OutOfRange(
                nameof(lattice), $"N must be at most {Limits.MaxPoints} where alpha is not a whole number, but is {lattice.N}.");
        }

        return Assess(lattice!, cancellationToken);
    }

    /// <summary>
    /// B = (prod_j (1 + 2 gamma_j^(1/lambda) zeta(alpha/lambda)) / ((1 - eta)(N - 1)))^lambda. At least a share eta of
    /// all vectors have e &lt;= B for every lambda at once.
    /// </summary>
    /// <param name="n">The prime number of points N.</param>
    /// <param name="eta">The share, in (0, 1).</param>
    /// <param name="lambda">In [1/2, alpha), or null for the one that gives the least bound.</param>
    /// <exception cref="NotSupportedException">The space has order weights.</exception>
    public ErrorBound WorstCaseErrorBound(int n, double eta = Limits.DefaultEta, double? lambda = null)
    {
        SpaceModel model = ProductModel("The bound B");
        if (!Primes.IsPrime(n)) throw Require.OutOfRange(nameof(n), $"The bound holds for a prime number of points, and {n} is not prime.");
        Require.Level(eta, nameof(eta));
        double at = lambda ?? ErrorBounds.ArgMin(model, l => ErrorBounds.LogBound(model, n, eta, l));
        if (!(at >= 0.5 && at < Alpha)) throw Require.OutOfRange(nameof(lambda), $"lambda must lie in [0.5, {Alpha}), but is {at}.");
        return new(Math.Exp(ErrorBounds.LogBound(model, n, eta, at)), at);
    }

    /// <summary>Whether a lattice with prime N is in the paper's good set: e &lt;= B for every lambda.</summary>
    /// <exception cref="NotSupportedException">The space has order weights.</exception>
    /// <exception cref="ArithmeticException">Both e and B are too small for double-double to compare.</exception>
    public bool IsInGoodSet(Lattice lattice, double eta = Limits.DefaultEta, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(lattice);
        double bound = WorstCaseErrorBound(lattice.N, eta).Value;
        ErrorAssessment error = AssessError(lattice, cancellationToken);
        return error.Error <= bound || (error.IsUpperBound
            ? throw new ArithmeticException(
                FormattableString.Invariant(
                    $"The bound {bound:g3} and the lattice's error both lie below {error.Error:g3}, the least error that can be resolved."))
            : false);
    }

    /// <summary>The model, for a figure that the paper gives for product weights alone.</summary>
    internal SpaceModel ProductModel(string figure) => Model.Parameters.Orders is null
        ? Model
        : throw new NotSupportedException($"{figure} holds only for product weights, and this space has order weights.");
}
