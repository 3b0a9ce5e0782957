namespace LatticeGen;

/// <summary>A randomized polynomial lattice rule, selected afresh at run time for every sample.</summary>
public sealed class OnlinePolynomialRule : PolynomialRuleSource
{
    /// <summary>The rule with the given parameters.</summary>
    public OnlinePolynomialRule(PolynomialRuleSpec spec)
        : base((spec ?? throw new ArgumentNullException(nameof(spec))).Space.Dimension, spec.MaxPoints) =>
            (Spec, MaxDrawsInFlight) = (spec, spec.Model.MaxDrawsInFlight);

    /// <summary>The rule's parameters.</summary>
    public PolynomialRuleSpec Spec { get; }

    /// <inheritdoc cref="OnlineRule.MaxThreads"/>
    public int MaxThreads { get; init => field = CheckThreads(value); } = Environment.ProcessorCount;

    internal override int MaxDrawsInFlight { get; }

    /// <inheritdoc cref="OnlineRule.Select"/>
    public PolynomialLattice Select(long seed, int index, CancellationToken cancellationToken = default) =>
        Draw(seed, CheckIndex(index), null, cancellationToken);

    internal override PolynomialLattice Draw(long seed, int index, int? threads, CancellationToken cancellation) =>
        new(Spec.Model.Select(seed, index, threads ?? MaxThreads, cancellation));

    internal override PointSource? Doubled() =>
        Spec.Model.Doubled() is { } doubled
            ? new OnlinePolynomialRule(PolynomialRuleSpec.From(doubled, Spec.Space)) { MaxThreads = MaxThreads }
            : null;

    internal override string Describe() => "online polynomial lattices, " + Spec.Identity;
}
