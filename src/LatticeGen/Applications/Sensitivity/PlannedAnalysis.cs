using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Makes a round of calls. For each set and each of its points, returns the outputs, which are NaN for a skipped call.</summary>
internal delegate double[][][] RoundOfCalls(PlannedSet[] sets);

/// <summary>Sobol' indices from calls that are made a round at a time. It expands each pair of points that the integrator plans.</summary>
/// <remarks>
/// The integrator works in the measure's own uniform or normal variables, and takes no pilot. A batch's first round gives the
/// outputs' scales, so no call goes to a first look, and a run can go on from any milestone.
/// </remarks>
internal sealed class PlannedAnalysis : ISchedule
{
    // Emulators need replications of two pairs at least, with their single points.
    private const int LeastPairs = 2 * CrossFit.LeastSets;

    private readonly PickFreeze design;
    private readonly IntegrationOptions options;
    private readonly RoundOfCalls call;
    private readonly CancellationToken cancellation;
    private readonly CallRecord calls;
    private readonly SourcePoints singlePoints;
    private readonly int singles;
    private readonly Dictionary<string, double[]> valuesByPair = [];
    private int nextSet;

    /// <param name="design">The factors and the outputs.</param>
    /// <param name="singles">From <see cref="SinglesFor"/>.</param>
    /// <param name="options">The user's, with a seed and a budget of calls. Their schedule, if any, keeps the plans.</param>
    /// <param name="call">Makes the calls.</param>
    /// <param name="cancellation">Stops the run.</param>
    public PlannedAnalysis(PickFreeze design, int singles, IntegrationOptions options, RoundOfCalls call, CancellationToken cancellation)
    {
        this.design = new(design.Factors.InSourcesOf(options.Measure), design.Outputs, options.OnFailure);
        (this.singles, this.options, this.call, this.cancellation) = (singles, options, call, cancellation);
        calls = new(design.Outputs);
        singlePoints = new(Dimension, options.Measure is { TakesNormals: true });
        nextSet = Start is null ? 0 : Milestone.Parse(Start).SetsUsed;
    }

    public string? Start => options.Schedule?.Start;

    public int PilotRoundsLeft => 0;

    // A costly model that ignores its inputs should not use up a whole budget to show it.
    public bool IsOver => options.Schedule is { IsOver: true } || calls.Scales.AreAllConstant;

    private int Dimension => design.Factors.Dimension;

    /// <summary>The calls at single points that go with each pair, where emulators are to be used. Else 0.</summary>
    /// <remarks>
    /// A pair's calls are near each other, so single points teach more and correct more. They get half of the calls, which at most
    /// doubles the cost where no emulator helps. Journals depend on this number.
    /// </remarks>
    public static int SinglesFor(Factors factors, IntegrationOptions options)
    {
        long pairs = (options.MaxEvaluations ?? long.MaxValue) / (2 * factors.Calls);
        bool learns = options is { Effort: Effort.Thorough, RandomShift: true, Replications: >= CrossFit.LeastSets }
            && pairs >= Math.Max(LeastPairs, 2L * options.GivenReplications ?? 0);
        return learns ? factors.Calls : 0;
    }

    /// <param name="runner">Shares out the work on emulators.</param>
    public SobolIndices[] Run(JobRunner runner)
    {
        int each = design.Factors.Calls + singles;
        long points = options.MaxEvaluations!.Value / each;
        IntegrationOptions onPairs = options with
        {
            Measure = options.Measure is { TakesNormals: true } ? Measure.Gaussian(2 * Dimension) : null,
            MaxEvaluations = points,
            MinEvaluations = Math.Min((options.MinEvaluations + each - 1) / each, points),
            Breadth = 1 + singles,
            Effort = Effort.Usual,
            OnFailure = FailurePolicy.Stop,
            Progress = ScaledProgress.Of(options.Progress, 0, each),
            Schedule = this,
            ToleranceShares = design.Tolerances(options),
            Summary = singles > 0 ? new LearnedSummary(design, calls, options, runner) : design.Summary(),
        };
        BlockIntegrand integrand = BlockIntegrand.Of(design.Components, (ReadOnlySpan<double> pair, Span<double> components) =>
            design.Terms(valuesByPair[Fingerprint.Of(pair)], calls.Scales, components));
        TunedRun run = TunedRun.Open(2 * Dimension, () => integrand, onPairs, cancellation, mechanisms: [new LatticeWeights()]);
        Estimate InCalls(Estimate result) => result with { Evaluations = each * result.Evaluations, Rule = null };
        return design.Indices(Array.ConvertAll(run.Integrate(), InCalls), calls.Scales);
    }

    // A study that goes on from a milestone no longer knows the batches before it.
    public string Reach(string milestone)
    {
        calls.BeginBatch(keepsEarlier: options.Schedule is null);
        nextSet = Milestone.Parse(milestone).SetsUsed;
        return options.Schedule?.Reach(milestone) ?? milestone;
    }

    public void Prepare(PlannedSet[] sets, bool isPilot)
    {
        CallSet[] round = [.. sets.Select((set, s) => Expanded(set, nextSet + s))];
        nextSet += sets.Length;
        double[][][] outputs = call(Array.ConvertAll(round, set => new PlannedSet(Array.ConvertAll(set.Sources, Mapped), set.Weights)));
        calls.Add([.. round.Zip(outputs, (set, values) => set with { Values = values })]);
        valuesByPair.Clear();
        foreach ((PlannedSet set, double[][] own) in sets.Zip(outputs))
        {
            foreach ((double[] pair, double[][] values) in set.Points.Zip(own.Chunk(design.Factors.Calls)))
                valuesByPair[Fingerprint.Of<double>(pair)] = [.. values.SelectMany(one => one)];
        }
    }

    // A lattice serves its first coordinates best, so A and B take turns at them.
    private static double[] Half(double[] pair, int which) => [.. pair.Where((_, k) => k % 2 == which)];

    private CallSet Expanded(PlannedSet set, int index)
    {
        double[][] alone = Singles(singles * set.Points.Length, index);
        double[][] points = [.. set.Points.SelectMany(pair => design.Factors.PointsOf(Half(pair, 0), Half(pair, 1))), .. alone];
        IEnumerable<double> weights = set.Weights.SelectMany(weight => Enumerable.Repeat(weight, design.Factors.Calls));
        return new(index, set.Points.Length, points, [.. weights, .. alone.Select(_ => 1.0)]);
    }

    private double[][] Singles(int count, int index)
    {
        if (count == 0) return [];
        long seed = (long)new RandomStream(options.Seed!.Value, Purpose.Model, 0).NextBits();
        double[][] columns = singlePoints.Columns(singlePoints.Lattice(count, seed, index, cancellation), cancellation);
        return [.. Enumerable.Range(0, count).Select(i => Array.ConvertAll(columns, column => column[i]))];
    }

    private double[] Mapped(double[] source)
    {
        if (options.Measure is null) return source;
        double[] point = new double[Dimension];
        options.Measure.Apply([.. source], point, [1]);
        return point;
    }
}
