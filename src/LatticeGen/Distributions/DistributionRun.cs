namespace LatticeGen;

/// <summary>Runs of the integrator that record their points.</summary>
internal static class DistributionRun
{
    private const int MostOutputs = 1000;

    // The planner judges by the mean. A map that crowds points where the mean needs them would starve the other levels, and a pilot
    // that makes the mean exact would take their calls. So these have only what serves both.
    private static Mechanism[] ForBudget { get; } =
        [new LatticeWeights(), new Thresholds(), new PeriodicEnds(), new Rotation(), new Control { IsFree = true }, new LearnedModel()];

    // A tolerance is on the mean, so that gets all but the maps that leave some places nearly empty.
    private static Mechanism[] ForTolerance { get; } = [.. MechanismTable.All.Where(mechanism =>
        mechanism is SmoothMaps || ForBudget.Any(other => other.GetType() == mechanism.GetType()))];

    // For one tail. What is fitted to the mean is of no use there.
    private static Mechanism[] Searching { get; } =
        [.. MechanismTable.All.Where(mechanism => mechanism is LatticeWeights or Rotation or Mixture)];

    /// <param name="d">The number of variables.</param>
    /// <param name="outputs">The leading components of the model.</param>
    /// <param name="model">Is made once all processes have met.</param>
    /// <param name="options">The user's.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <param name="omits">Mechanisms to do without.</param>
    public static OutputDistribution[] Propagate(
        int d, int outputs, Func<BlockIntegrand> model, IntegrationOptions? options, CancellationToken cancellation,
        Predicate<Mechanism>? omits = null)
    {
        Mechanism[] mechanisms =
            Array.FindAll(options is { HasTolerance: true } ? ForTolerance : ForBudget, own => omits?.Invoke(own) != true);
        var recorder = new DistributionRecorder(outputs, "a distribution");
        BlockIntegrand Checked()
        {
            Require.InRange(outputs, 1, MostOutputs, nameof(outputs));
            Check(options);
            return model();
        }

        return recorder.Distributions(TunedRun.Open(d, Checked, options, cancellation, false, mechanisms, recorder).Integrate());
    }

    public static Estimate Tail(int d, Integrand model, FarFigure figure, IntegrationOptions? options, CancellationToken cancellation)
    {
        var recorder = new DistributionRecorder(1, "the " + figure.Name, figure.Of);
        BlockIntegrand Checked()
        {
            figure.Check(options);
            Check(options);
            return new TailIntegrand(model, figure.Tail, figure.IsUpper);
        }

        return TunedRun.Open(d, Checked, options, cancellation, false, Searching, recorder).Integrate()[0];
    }

    /// <summary>Refuses options that leave no distribution, or no interval for it.</summary>
    public static void Check(IntegrationOptions? options)
    {
        if (options?.GivenReplications < 2)
            throw Require.OutOfRange(nameof(options.Replications), $"A distribution needs at least 2 replications.");
        if (options is { RandomShift: false })
            throw Require.Invalid(nameof(options.RandomShift), $"A distribution needs random points, so RandomShift must be on.");
        if (options?.Measure is { IsEmpty: true })
            throw Require.Invalid(nameof(options.Measure), $"The box has no volume, so there is no distribution on it.");
    }
}
