namespace LatticeGen;

public sealed partial record Estimate
{
    /// <summary>From <see cref="Integrator"/>: the rule that it built, whose text tells what it learned. Else null.</summary>
    public TunedRule? Rule { get; internal init; }
}
