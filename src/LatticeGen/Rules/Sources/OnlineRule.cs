using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A randomized lattice rule, selected afresh at run time for every sample.</summary>
public sealed class OnlineRule : RuleSource
{
    private readonly RuleModel model;

    /// <summary>The rule with the given parameters.</summary>
    public OnlineRule(RuleSpec spec)
        : base((spec ?? throw new ArgumentNullException(nameof(spec))).Space.Dimension, spec.MaxPoints) =>
            (Spec, model) = (spec, spec.Model);

    /// <summary>The rule's parameters.</summary>
    public RuleSpec Spec { get; }

    /// <summary>The most threads that one selection uses; all processors by default. No result depends on it.</summary>
    public int MaxThreads { get; init => field = CheckThreads(value); } = Environment.ProcessorCount;

    internal override int MaxDrawsInFlight => model.MaxDrawsInFlight;

    /// <summary>Draw number <paramref name="index"/> of a seed, the same on every machine. It is that entry of the seed's table.</summary>
    public Lattice Select(long seed, int index, CancellationToken cancellationToken = default) =>
        Draw(seed, CheckIndex(index), null, cancellationToken);

    internal override Lattice Draw(long seed, int index, int? threads, CancellationToken cancellation) =>
        new(model.Select(seed, index, threads ?? MaxThreads, cancellation));

    internal override PointSource? Doubled() =>
        model.Doubled() is { } doubled ? new OnlineRule(RuleSpec.From(doubled, Spec.Space)) { MaxThreads = MaxThreads } : null;

    internal override string Describe() => "online lattices, " + Spec.Identity;
}
