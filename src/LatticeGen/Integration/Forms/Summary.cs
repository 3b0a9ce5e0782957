namespace LatticeGen;

/// <summary>What a run reports in place of its components' own estimates, and holds to the tolerances.</summary>
internal abstract class Summary
{
    /// <summary>Checkpoints hold it: never reword it.</summary>
    public abstract string Description { get; }

    /// <summary>The known integrals of the components after the first, where they are control variates for it.</summary>
    public virtual double[] ControlMeans => [];

    /// <summary>Refuses what does not suit it.</summary>
    public abstract void Check(int components, IntegrationOptions options);

    /// <param name="means">Each component's estimate.</param>
    /// <param name="deviations">For each component, how far each replication is from that.</param>
    public abstract Estimate[] Of(Estimate[] means, Func<double[][]> deviations);
}
