namespace LatticeGen;

/// <summary>Runs of the integrator that record their points.</summary>
internal static class DistributionRun
{
    private const int MostOutputs = 1000;

    /// <summary>For the whole distribution. Maps that crowd points where the mean needs them would starve the other levels.</summary>
    public static Mechanism[] Even { get; } =
    [
        .. MechanismTable.All.Where(
            mechanism => mechanism is LatticeWeights or PeriodicEnds or Rotation or SmoothMaps or Control or LearnedModel),
    ];

    // For one tail. What is fitted to the mean is of no use there.
    private static Mechanism[] Searching { get; } =
        [.. MechanismTable.All.Where(mechanism => mechanism is LatticeWeights or Rotation or Mixture)];

    public static OutputDistribution[] Propagate(
        int d, int outputs, Func<BlockIntegrand> model, IntegrationOptions? options, Mechanism[] mechanisms, CancellationToken cancellation)
    {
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
            throw Require.OutOfRange(nameof(options.Replications), $"A distribution needs at least 2 replications, not {options.Replications}.");
        if (options is { RandomShift: false })
            throw Require.Invalid(nameof(options.RandomShift), $"A distribution needs random points, so RandomShift must be on.");
        if (options?.Measure is { IsEmpty: true })
            throw Require.Invalid(nameof(options.Measure), $"The box has no volume, so there is no distribution on it.");
    }
}
