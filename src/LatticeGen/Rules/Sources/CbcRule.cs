using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The randomized component-by-component rule of Dick, Goda and Suzuki: for a random prime N, each component is
/// uniform among the best ceil(tau (N - 1)) values, given those before it. A draw costs O(d N log N).
/// </summary>
/// <remarks>
/// Values are ranked by an FFT in doubles, which cannot order differences in e^2 below about 1e-16 gamma_j^2 times the
/// kernel's peak, and whose rounding may differ between platforms. Unlike best-of-r draws, these may then differ too.
/// </remarks>
public sealed class CbcRule : RuleSource
{
    private const int MostPoints = 1 << 26;

    /// <summary>The rule for a space and a size.</summary>
    /// <param name="space">The space whose worst-case error ranks the values.</param>
    /// <param name="M">The most points in one rule, 2 to 2^26.</param>
    /// <param name="tau">The share in [0, 1] to choose among. Zero takes the best value, which is plain fast CBC.</param>
    public CbcRule(KorobovSpace space, int M, double tau = 0.5)
        : base((space ?? throw new ArgumentNullException(nameof(space))).Dimension, Require.InRange(M, 2, MostPoints, nameof(M)))
    {
        Space = space;
        Tau = tau is >= 0 and <= 1 ? tau : throw Require.OutOfRange(nameof(tau), $"tau must lie in [0, 1], but is {tau}.");
    }

    /// <summary>The space whose worst-case error ranks the values.</summary>
    public KorobovSpace Space { get; }

    /// <summary>The share of the values that a component is chosen among.</summary>
    public double Tau { get; }

    /// <summary>How N is chosen: <see cref="PrimeChoice.PerDraw"/>, the default, or <see cref="PrimeChoice.Fixed"/>.</summary>
    public PrimeChoice Prime
    {
        get;
        init => field = value == PrimeChoice.PerCandidate
            ? throw Require.OutOfRange(nameof(Prime), $"CBC has no candidates, so Prime must be PerDraw or Fixed.")
            : Require.That(value, Checks.Prime(value, MaxPoints));
    }

    internal override int MaxDrawsInFlight => Math.Max(1, (1 << 24) / MaxPoints);

    /// <summary>Plain fast CBC for a prime number of points <paramref name="n"/>: every component takes its best value.</summary>
    public static Lattice Construct(KorobovSpace space, int n, CancellationToken cancellationToken = default) =>
        new CbcRule(space, n, tau: 0) { Prime = PrimeChoice.Fixed }.Select(0, 0, cancellationToken);

    /// <summary>Draw number <paramref name="index"/> of a seed.</summary>
    public Lattice Select(long seed, int index, CancellationToken cancellationToken = default) => Draw(seed, CheckIndex(index), null, cancellationToken);

    internal override Lattice Draw(long seed, int index, int? threads, CancellationToken cancellation)
    {
        RandomStream primes = new(seed, Purpose.Modulus, index), ranks = new(seed, Purpose.Rank, index);
        int n = Prime == PrimeChoice.Fixed ? MaxPoints : Primes.Draw(MaxPoints, ref primes);
        int best = Math.Max(1, (int)Math.Ceiling(Tau * (n - 1) * (1 - 1e-13)));
        return new(FastCbc.Construct(Space.Model, n, () => ranks.NextBelow(best), cancellation));
    }

    internal override PointSource? Doubled() => Prime != PrimeChoice.Fixed && 2 * MaxPoints <= MostPoints ? new CbcRule(Space, 2 * MaxPoints, Tau) : null;

    internal override string Describe() =>
        FormattableString.Invariant($"CBC, {SelectionSpec.Describe(Space.Model.Parameters)}, M = {MaxPoints}, tau = {Tau}, prime {Prime}");
}
