namespace LatticeGen;

/// <summary>An integrand whose values are made from those of the user's function, in a way that changes during a run.</summary>
internal abstract class IndirectIntegrand(Integrand function) : BlockIntegrand(1)
{
    public Integrand Function => function;

    /// <summary>They are shown the function's own values, which do not change.</summary>
    public Witnesses? Witnesses { get; set; }
}
