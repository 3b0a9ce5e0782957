using LatticeGen.Core;

namespace LatticeGen;

/// <summary>One way to improve a plan. It keeps no state, and declines by proposing nothing.</summary>
internal abstract class Mechanism
{
    /// <summary>Whether it proposes only what it has seen directly. Its challengers then need no margin against chance.</summary>
    public virtual bool HasProof => false;

    /// <summary>
    /// Challengers to the survey's holder. Each is judged before the next is asked for, so a mechanism can go on from one that won.
    /// </summary>
    public virtual IEnumerable<TuningData> Propose(Survey survey) => [];

    /// <summary>Fills in what every plan needs from it, without an evaluation.</summary>
    public virtual TuningData Complete(Survey survey, TuningData plan) => plan;

    /// <summary>Its stage between a form's variables and the measure's, if the tuning has its part.</summary>
    public virtual BlockTransform? Stage(TuningData tuning) => null;

    /// <summary>Its lines in the summary of a tuning.</summary>
    public virtual IEnumerable<string> Describe(TuningData tuning) => [];
}
