namespace LatticeGen;

/// <summary>An integrand whose values are made from those of the user's function, in a way that changes during a run.</summary>
internal abstract class IndirectIntegrand(Integrand function) : BlockIntegrand(1)
{
    public Integrand Function { get; private set; } = function;

    /// <summary>They are shown the function's own values, which do not change.</summary>
    public Witnesses? Witnesses { get; set; }

    public override BlockIntegrand Guarded(CallGuard guard)
    {
        Function = guard.Around(Function, IsUsable);
        return this;
    }

    /// <summary>Whether the user's function may give this.</summary>
    protected virtual bool IsUsable(double value) => !double.IsNaN(value);
}
