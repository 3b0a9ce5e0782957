using LatticeGen.Core;

namespace LatticeGen;

/// <summary>One way to improve a plan. It keeps no state, and declines by proposing nothing.</summary>
internal abstract class Mechanism
{
    /// <summary>Whether it proposes only what it has seen directly. Its challengers then need no margin against chance.</summary>
    public virtual bool HasProof => false;

    /// <summary>Whether it has something to <see cref="Keep"/>, so that a stored tuning is worth a batch that only teaches.</summary>
    public virtual bool Keeps => false;

    /// <summary>
    /// Challengers to the survey's holder. Each is judged before the next is asked for, so a mechanism can go on from one that won.
    /// </summary>
    public virtual IEnumerable<TuningData> Propose(Survey survey) => [];

    /// <summary>Fills in what every plan needs from it, without an evaluation.</summary>
    public virtual TuningData Complete(Survey survey, TuningData plan) => plan;

    /// <summary>Whether it can fit a control variate to the values of such a batch. The tuning is null until there is one.</summary>
    public virtual bool LearnsFrom(BatchShape batch, TuningData? tuning) => false;

    /// <summary>That control variate for one fold, or null where it does not pay.</summary>
    public virtual FoldControl? Learn(Fold fold, CancellationToken cancellation) => null;

    /// <summary>The fold's plan, with what a stored tuning should keep of all replications.</summary>
    public virtual TuningData Keep(Fold fold, int threads, CancellationToken cancellation) => fold.Plan;

    /// <summary>Its stage between a form's variables and the measure's, if the tuning has its part.</summary>
    public virtual BlockTransform? Stage(TuningData tuning) => null;

    /// <summary>Its lines in the summary of a tuning.</summary>
    public virtual IEnumerable<string> Describe(TuningData tuning) => [];
}
