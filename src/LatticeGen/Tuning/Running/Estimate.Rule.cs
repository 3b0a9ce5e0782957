namespace LatticeGen;

public sealed partial record Estimate
{
    /// <summary>From <see cref="Integrator"/>: the rule that it built, whose text tells what it learned. Else null.</summary>
    /// <remarks>After thorough effort it trains its model when it is first printed, saved or used, which takes seconds.</remarks>
    public TunedRule? Rule { get; internal init; }
}
