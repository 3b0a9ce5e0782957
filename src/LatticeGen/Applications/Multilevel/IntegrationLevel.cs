namespace LatticeGen;

/// <summary>One term of a multilevel sum.</summary>
/// <param name="Dimension">Its number of variables.</param>
/// <param name="Integrand">
/// At level 0 the coarsest approximation. At any other, this level's approximation less the one before, both from the same point.
/// </param>
/// <param name="Cost">What one evaluation takes, in any unit that all levels share.</param>
public sealed record IntegrationLevel(int Dimension, Integrand Integrand, double Cost)
{
    /// <summary>What to integrate against. The unit cube by default.</summary>
    public Measure? Measure { get; init; }

    /// <summary>
    /// A rule of your own, which grows as it does to a tolerance. By default <see cref="Integrator"/> builds one for each level.
    /// </summary>
    public PointSource? Rule { get; init; }
}
