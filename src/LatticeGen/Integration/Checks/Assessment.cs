namespace LatticeGen;

/// <summary>What would bring a batch nearer to an answer that can be trusted.</summary>
internal enum Remedy
{
    /// <summary>It is done, or nothing would help.</summary>
    None,
    MoreReplications,
    MorePoints,
}

/// <summary>Sets a batch's estimates against their tolerances.</summary>
internal sealed class Assessment
{
    // If this many replications leave the mean skewed, its variance is infinite or as good as.
    private const int MostAgainstSkew = 1024;

    /// <summary>The warnings under which the spread says little, and more points may help.</summary>
    public const EstimateWarnings Blind =
        EstimateWarnings.FewPoints | EstimateWarnings.JacobianMismatch | EstimateWarnings.Nonlinear | EstimateWarnings.BeyondSample;

    private const EstimateWarnings Lasting =
        EstimateWarnings.BoundaryLoss | EstimateWarnings.ControlMismatch | EstimateWarnings.NarrowMap | EstimateWarnings.HeavyTail;

    /// <param name="estimates">Not yet marked as converged or not.</param>
    /// <param name="options">With the tolerances.</param>
    /// <param name="asFirstRelease">Goes by Student's interval alone, as the run that wrote a version 1 checkpoint did.</param>
    public Assessment(Estimate[] estimates, IntegrationOptions options, bool asFirstRelease)
    {
        Estimates = estimates;
        if (!options.HasTolerance) return;
        double[] tolerances = options.Tolerances(estimates);
        bool allZero = estimates.All(estimate => estimate.Warnings.HasFlag(EstimateWarnings.OnlyZeros));
        Estimates = new Estimate[estimates.Length];
        for (int c = 0; c < estimates.Length; c++)
        {
            Estimate estimate = estimates[c];
            EstimateWarnings warnings = asFirstRelease ? EstimateWarnings.None : estimate.Warnings;
            bool isBlind = (allZero && !asFirstRelease) || (warnings & Blind) != 0, isSkewed = warnings.HasFlag(EstimateWarnings.Skewed);
            double goal = asFirstRelease ? tolerances[c] : Goal(estimate, tolerances[c]), spread = estimate.Spread;
            Excess = Math.Max(Excess, spread <= goal ? spread / Math.Max(goal, double.Epsilon) : Math.Min(spread / goal, 1e30));
            IsBlind |= isBlind;
            Remedy own = isBlind || spread > goal ? Remedy.MorePoints
                : isSkewed && estimate.Replications < MostAgainstSkew ? Remedy.MoreReplications
                : Remedy.None;
            Remedy = own > Remedy ? own : Remedy;
            if (estimate.Verdict.Loss > Math.Max(tolerances[c], estimate.Verdict.Rounding))
                estimate = estimate.With(EstimateWarnings.BoundaryLoss);
            Estimates[c] = estimate with
            {
                Converged = !isBlind && !isSkewed && (warnings & Lasting) == 0 && estimate.HalfWidth <= tolerances[c],
            };
        }
    }

    public Estimate[] Estimates { get; }

    public Remedy Remedy { get; }

    /// <summary>Whether the points have seen too little of the integrand for the spread to say anything.</summary>
    public bool IsBlind { get; }

    /// <summary>The worst ratio of a spread to what it has to be.</summary>
    public double Excess { get; }

    // No run gets below rounding, or wins back what is lost at a boundary. There the spread only has to be small beside them.
    private static double Goal(Estimate estimate, double tolerance) =>
        Math.Max(tolerance > estimate.Verdict.Loss ? tolerance - estimate.Verdict.Loss : estimate.Verdict.Loss, estimate.Verdict.Rounding);
}
