namespace LatticeGen;

/// <summary>How much computation of its own the integrator may spend to save evaluations.</summary>
public enum Effort
{
    /// <summary>Little: for integrands that take microseconds.</summary>
    Usual,

    /// <summary>Seconds, in which it learns a model of the integrand: for integrands whose calls are what costs.</summary>
    Thorough,
}
