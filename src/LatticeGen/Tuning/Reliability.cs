namespace LatticeGen;

/// <summary>Probabilities of failure, from a limit state: a margin that is 0 or less where a system fails.</summary>
public static class Reliability
{
    /// <summary>
    /// Estimates the probability that a limit state is at most 0. It follows the margin to each mode of failure, and counts
    /// failures at fresh points, so the estimate is unbiased. <see cref="TunedRule.Regions"/> of its rule are the modes.
    /// </summary>
    /// <param name="d">The number of variables.</param>
    /// <param name="limitState">The margin. It may be infinite.</param>
    /// <param name="options">As for <see cref="Integrator"/>.</param>
    /// <param name="cancellationToken">Stops the run, also within the pilot.</param>
    /// <returns>Where no point failed: 0, with <see cref="EstimateWarnings.OnlyZeros"/> and an upper bound as the interval.</returns>
    /// <exception cref="NonFiniteIntegrandException">The limit state gave NaN.</exception>
    public static Estimate FailureProbability(
        int d, Integrand limitState, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            FailureProbability(TunedRun.Open(d, () => new MarginIntegrand(limitState), options, cancellationToken), options);

    internal static Estimate FailureProbability(TunedRun run, IntegrationOptions? options)
    {
        Estimate estimate = run.Integrate()[0];
        bool isOneSided = estimate.Value is 0 or 1 && estimate.StandardError == 0 && options?.Measure is not { HasWeights: true };
        if (!isOneSided) return estimate;

        // A replication is no likelier to miss a region than its points from the measure itself would be, were they independent.
        int points = estimate.Rule!.Tuning.Form.Strata(estimate.MaxPoints)?[0] ?? estimate.MaxPoints;
        double bound = estimate.MissedBound(points);
        EstimateWarnings warning = estimate.Value == 0 ? EstimateWarnings.OnlyZeros : EstimateWarnings.FewPoints;
        return estimate with
        {
            Verdict = estimate.Verdict with { Warnings = estimate.Warnings | warning, Loss = bound },
            Converged = estimate.Converged && options?.HasTolerance != true,
        };
    }

    /// <summary>The reliability index: the distance beyond which a standard normal variable lies with this probability.</summary>
    /// <param name="failureProbability">From 0, whose index is infinite, to 1.</param>
    public static double Index(double failureProbability) => failureProbability switch
    {
        0 => double.PositiveInfinity,
        1 => double.NegativeInfinity,
        > 0 and < 1 => -StandardNormal.InverseCdf(failureProbability) + 0.0,
        _ => throw Require.OutOfRange(nameof(failureProbability), $"A probability lies in [0, 1], but this is {failureProbability}."),
    };

    /// <summary>Only learns a limit state. Use the rule on the integrand that is 1 where the margin is at most 0, and else 0.</summary>
    /// <inheritdoc cref="Integrator.Tune(int, Integrand, IntegrationOptions?, CancellationToken)"/>
    public static TunedRule Tune(
        int d, Integrand limitState, IntegrationOptions? options = null, CancellationToken cancellationToken = default) =>
            TunedRun.Open(d, () => new MarginIntegrand(limitState), options, cancellationToken, tunesOnly: true).Tune();
}
