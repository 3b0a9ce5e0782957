using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A finished replication.</summary>
/// <param name="Set">Its points.</param>
/// <param name="Outputs">For each component, what was summed at each point.</param>
internal sealed record Lesson(PointSet Set, double[][] Outputs);

/// <summary>The sizes of a batch, by which a mechanism knows whether it can learn from it.</summary>
internal readonly record struct BatchShape(IntegrationOptions Options, int Dimension, int Components, int Points, int Replications)
{
    public long Values => (long)Points * Replications * Components;
}

/// <summary>All that a mechanism may know when it fits a control variate for some replications. It holds none of their points.</summary>
/// <param name="Rule">The batch's.</param>
/// <param name="Lessons">The other replications.</param>
/// <param name="Earlier">What the pilot saw.</param>
/// <param name="Seed">Its own, independent of the batch's.</param>
/// <param name="Larger">The same rule at another size.</param>
internal sealed record Fold(TunedRule Rule, Lesson[] Lessons, TrainingSet[] Earlier, long Seed, Func<int, TunedRule> Larger)
{
    /// <summary>The rule's tuning, with the polynomials that earlier mechanisms have added for this fold.</summary>
    public TuningData Plan { get; init; } = Rule.Tuning;

    /// <summary>The replications that the whole batch starts with.</summary>
    public int Replications { get; init; } = Lessons.Length;
}

/// <summary>For each component, a replication's error as a control variate shows it. The mean over all shifts is 0.</summary>
internal delegate double[] ShownErrors(PointSet set, int index, CancellationToken cancellation);

/// <summary>A control variate that was fitted to a fold, and the plan that later mechanisms go on from.</summary>
internal sealed record FoldControl(ShownErrors Errors, TuningData Plan);
