namespace LatticeGen;

/// <summary>The limit of ever finer approximations, as the coarsest one plus the differences between neighbours (Giles).</summary>
public static class Multilevel
{
    /// <summary>Shares out the work and adds levels until the root-mean-square error meets the tolerance.</summary>
    /// <param name="levels">Gives level 0, 1, 2 and so on, each once; null where there is no finer one. There must be three.</param>
    /// <param name="options">
    /// A tolerance is needed, and is on the root-mean-square error. MaxEvaluations and progress count in evaluations of level
    /// 0, and others by their cost. Each level has its own measure. Checkpoints are several files whose names start with the path.
    /// </param>
    /// <param name="cancellationToken">Stops the run.</param>
    public static MultilevelEstimate Integrate(
        Func<int, IntegrationLevel?> levels, IntegrationOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(levels);
        ArgumentNullException.ThrowIfNull(options);
        if (options.Measure is not null)
            throw Require.Invalid(nameof(options.Measure), $"Each level has its own Measure, so leave that of the options unset.");
        if (!options.HasTolerance)
            throw Require.Invalid(nameof(options), $"Multilevel integration needs an AbsoluteTolerance or a RelativeTolerance.");
        (options with { DampedTails = 0 }).Check(1, maxReplications: 1 << 24);
        return new MultilevelRun(levels, options, cancellationToken).Execute();
    }
}
