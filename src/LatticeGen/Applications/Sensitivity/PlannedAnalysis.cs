namespace LatticeGen;

/// <summary>Makes a round of calls. For each set and each of its points, returns the outputs, which are NaN for a skipped call.</summary>
internal delegate double[][][] RoundOfCalls(PlannedSet[] sets);

/// <summary>Sobol' indices from calls that are made a round at a time. It expands each pair of points that the integrator plans.</summary>
/// <remarks>
/// The integrator works in the measure's own uniform or normal variables, and takes no pilot. A batch's first round gives the
/// outputs' scales, so no call goes to a first look, and a run can go on from any milestone.
/// </remarks>
/// <param name="design">The factors and the outputs.</param>
/// <param name="options">The user's, with a budget of calls. Their schedule, if any, keeps the plans.</param>
/// <param name="call">Makes the calls.</param>
internal sealed class PlannedAnalysis(PickFreeze design, IntegrationOptions options, RoundOfCalls call) : ISchedule
{
    private readonly Dictionary<string, double[]> valuesByPair = [];
    private OutputScales scales = new(design.Outputs);

    public string? Start => options.Schedule?.Start;

    public int PilotRoundsLeft => 0;

    // A costly model that ignores its inputs should not use up a whole budget to show it.
    public bool IsOver => options.Schedule is { IsOver: true } || scales.AreAllConstant;

    private int Dimension => design.Factors.Dimension;

    private int Calls => design.Factors.Calls;

    public SobolIndices[] Run(CancellationToken cancellation)
    {
        long points = options.MaxEvaluations!.Value / Calls;
        IntegrationOptions onPairs = options with
        {
            Measure = options.Measure is { TakesNormals: true } ? Measure.Gaussian(2 * Dimension) : null,
            MaxEvaluations = points,
            MinEvaluations = Math.Min((options.MinEvaluations + Calls - 1) / Calls, points),
            Effort = Effort.Usual,
            OnFailure = FailurePolicy.Stop,
            Progress = ScaledProgress.Of(options.Progress, 0, Calls),
            Schedule = this,
            ToleranceShares = design.Tolerances(options),
            Summary = design.Summary(),
        };
        BlockIntegrand integrand = BlockIntegrand.Of(design.Components, (ReadOnlySpan<double> pair, Span<double> components) =>
            design.Terms(valuesByPair[Fingerprint.Of(pair)], scales, components));
        TunedRun run = TunedRun.Open(2 * Dimension, () => integrand, onPairs, cancellation, mechanisms: [new LatticeWeights()]);
        Estimate InCalls(Estimate result) => result with { Evaluations = Calls * result.Evaluations, Rule = null };
        return design.Indices(Array.ConvertAll(run.Integrate(), InCalls), scales);
    }

    public string Reach(string milestone)
    {
        scales = new(design.Outputs);
        return options.Schedule?.Reach(milestone) ?? milestone;
    }

    public void Prepare(PlannedSet[] sets, bool isPilot)
    {
        double[][][] outputs = call(Array.ConvertAll(sets, Expanded));
        if (scales.Count == 0)
        {
            foreach (double[] values in outputs.SelectMany(set => set)) scales.Add(values);
            if (scales.Count == 0) throw SkippedCalls.NoneWorked();
        }

        valuesByPair.Clear();
        foreach ((PlannedSet set, double[][] own) in sets.Zip(outputs))
        {
            foreach ((double[] pair, double[][] calls) in set.Points.Zip(own.Chunk(Calls)))
                valuesByPair[Fingerprint.Of<double>(pair)] = [.. calls.SelectMany(values => values)];
        }
    }

    // Each call has the weight of its pair.
    private PlannedSet Expanded(PlannedSet set)
    {
        double[][] points = new double[set.Points.Length * Calls][];
        foreach ((int i, double[] pair) in set.Points.Index())
        {
            double[] mapped = [.. Mapped(Half(pair, 0)), .. Mapped(Half(pair, 1))];
            for (int k = 0; k < Calls; k++) design.PointOf(mapped, k, points[i * Calls + k] = new double[Dimension]);
        }

        return new(points, [.. set.Weights.SelectMany(weight => Enumerable.Repeat(weight, Calls))]);
    }

    // A lattice serves its first coordinates best, so A and B take turns at them.
    private static double[] Half(double[] pair, int which) => [.. pair.Where((_, k) => k % 2 == which)];

    private double[] Mapped(double[] source)
    {
        if (options.Measure is null) return source;
        double[] point = new double[Dimension];
        options.Measure.Apply(source, point, [1]);
        return point;
    }
}
