using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The randomized component-by-component rule of Dick, Goda and Suzuki: for a random prime N, each component is
/// uniform among the best ceil(tau (N - 1)) values, given those before it. A draw costs O(d N log N).
/// </summary>
/// <remarks>
/// It takes the variables as they are listed. A <see cref="RuleSpec"/> with <see cref="RuleSearch.ComponentByComponent"/>
/// runs the same search with the heaviest first, and can also make tables.
/// </remarks>
public sealed class CbcRule : RuleSource
{
    private readonly RuleModel model;

    /// <summary>The rule for a space and a size.</summary>
    /// <param name="space">The space whose worst-case error ranks the values.</param>
    /// <param name="M">The most points in one rule, 2 to 2^26.</param>
    /// <param name="tau">The share in [0, 1] to choose among. Zero takes the best value, which is plain fast CBC.</param>
    public CbcRule(KorobovSpace space, int M, double tau = 0.5)
        : base(
            (space ?? throw new ArgumentNullException(nameof(space))).Dimension,
            Require.InRange(M, 2, Limits.MaxComponentPoints, nameof(M)))
    {
        Space = space;
        RuleParameters rule = RuleParameters.Of(space.Model.Parameters, M);
        model = RuleModel.Checked(rule with { Search = RuleSearch.ComponentByComponent, Tau = tau, KeepsOrder = true }, space.Model);
    }

    /// <summary>The space whose worst-case error ranks the values.</summary>
    public KorobovSpace Space { get; }

    /// <summary>The share of the values that a component is chosen among.</summary>
    public double Tau => model.Parameters.Tau;

    /// <summary>How N is chosen: <see cref="PrimeChoice.PerDraw"/>, the default, or <see cref="PrimeChoice.Fixed"/>.</summary>
    public PrimeChoice Prime
    {
        get => model.Parameters.Prime;
        init => model = RuleModel.Checked(model.Parameters with { Prime = value }, Space.Model);
    }

    internal override int MaxDrawsInFlight => model.MaxDrawsInFlight;

    /// <summary>Plain fast CBC for a prime number of points <paramref name="n"/>: every component takes its best value.</summary>
    public static Lattice Construct(KorobovSpace space, int n, CancellationToken cancellationToken = default) =>
        new CbcRule(space, n, tau: 0) { Prime = PrimeChoice.Fixed }.Select(0, 0, cancellationToken);

    /// <summary>Draw number <paramref name="index"/> of a seed.</summary>
    public Lattice Select(long seed, int index, CancellationToken cancellationToken = default) =>
        Draw(seed, CheckIndex(index), null, cancellationToken);

    internal override Lattice Draw(long seed, int index, int? threads, CancellationToken cancellation) =>
        new(model.Select(seed, index, threads ?? Environment.ProcessorCount, cancellation));

    internal override PointSource? Doubled() => model.Doubled() is { } doubled ? new CbcRule(Space, doubled.MaxPoints, Tau) : null;

    internal override string Describe() =>
        FormattableString.Invariant($"CBC, {SelectionSpec.Describe(Space.Model.Parameters)}, M = {MaxPoints}, tau = {Tau}, prime {Prime}");
}
