using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Finds strata for a batch. A network learns where each output ranks from the inputs, and its guess divides their domain. A far larger
/// lattice, on the network alone, then tells how many points each part should have.
/// </summary>
/// <remarks>
/// The replications are dealt into folds, and each fold takes the network that the others taught. Each replication has its own large
/// lattice, so the error of those numbers is in the interval. A poor network gives strata that gain nothing, and cannot bias a result.
/// </remarks>
internal sealed class RankModel
{
    // Added to the scores, it keeps a network's head linear and its loss even.
    private const double Lift = 10;

    private const int LeastPoints = 200, MostExamples = 1 << 16, MostGuesses = 1 << 23;

    // The network's evaluations for each of the model's, and in all, at usual and at thorough effort. Fewer than the last gain too little.
    private const int UsualRatio = 32, UsualWork = 1 << 21, ThoroughRatio = 128, ThoroughWork = 1 << 24, LeastRatio = 4;

    private readonly Session session;
    private readonly TunedRule rule;
    private readonly TuningData plan;
    private readonly Outcomes[][] outputs;
    private readonly int firstSet, n, replications;

    /// <param name="session">The run.</param>
    /// <param name="rule">The batch's.</param>
    /// <param name="firstSet">The index of its first point set.</param>
    /// <param name="outputs">For each output, every replication whole.</param>
    public RankModel(Session session, TunedRule rule, int firstSet, Outcomes[][] outputs)
    {
        (this.session, this.rule, this.firstSet, this.outputs) = (session, rule, firstSet, outputs);
        (plan, n, replications) = (rule.Tuning with { Controls = [] }, rule.MaxPoints, outputs[0].Length);
    }

    private delegate void GuessVisitor(int point, double guess, Span<double> result);

    private bool IsThorough => session.Options.Effort == Effort.Thorough;

    private int Folds => !IsThorough ? 2 : n * replications < Recipe.Few ? 8 : 4;

    // For one output and replication: the guess at each point, and a tally of the large lattice.
    private int Width => n + GuessTally.Bins;

    /// <summary>Whether such a batch is worth it, and within what a network and the memory allow.</summary>
    /// <remarks>A mixture has strata of its own, whose shares would change with the size of a lattice.</remarks>
    public static bool Suits(Effort effort, TunedRule rule, int outputs, int replications) =>
        rule.Dimension <= ModelData.MostVariables && outputs <= ModelData.MostHeads
        && rule.Tuning.Form.Strata(rule.Tuning.Points) is null
        && replications >= CrossFit.LeastSets && (long)replications * rule.MaxPoints >= LeastPoints
        && (long)replications * outputs * (rule.MaxPoints + GuessTally.Bins) <= MostGuesses
        && 2L * rule.MaxPoints * TrainingSet.WidthFor(rule.Tuning) <= ModelFit.MostInputs
        && LargePoints(effort, rule, replications) >= LeastRatio * rule.MaxPoints;

    /// <summary>For each output. Null where the network tells no points apart.</summary>
    public Strata?[] FindStrata()
    {
        double[][][] scores = Array.ConvertAll(outputs, RankScores.Of);
        session.Runner.Expect(() => $"ranks of {replications} replications");
        double[] flat = session.Runner.Remember(() => RunJob(scores));
        session.Runner.CheckStored(flat.Length == replications * outputs.Length * Width && flat.Chunk(Width).All(IsSound));
        ReadOnlyMemory<double> Guesses(int r, int c) => flat.AsMemory((r * outputs.Length + c) * Width, Width);
        return [.. outputs.Select((own, c) => GuessTally.Divide(own, scores[c], r => Guesses(r, c)))];
    }

    private static int LargePoints(Effort effort, TunedRule rule, int replications)
    {
        (int ratio, int work) = effort == Effort.Thorough ? (ThoroughRatio, ThoroughWork) : (UsualRatio, UsualWork);
        long most = ModelRun.Affordable(work, TrainingSet.WidthFor(rule.Tuning)) / replications;
        return (int)Math.Min((long)ratio * rule.MaxPoints, most);
    }

    // A tally shares out the points of one replication.
    private bool IsSound(double[] guesses) =>
        Columns.AllFinite(guesses) && guesses[n..].Min() >= 0 && Math.Abs(Columns.Sum(guesses.AsSpan(n)) / n - 1) < 1e-6;

    private double[] RunJob(double[][][] scores)
    {
        TuningData wide = plan with { Points = LargePoints(session.Options.Effort, rule, replications), Entries = 1 };
        var large = new Lazy<TunedRule>(() => TunedRule.Select(wide, threads: 1, session.Runner.Cancellation));
        int size = outputs.Length * Width;
        var job = new Job(Folds, (replications + Folds - 1) / Folds * size, session.Options.MaxThreads, (fold, result, token) =>
        {
            long seed = (long)new RandomStream(session.Seed, Purpose.Ranking, firstSet, fold).NextBits();
            Surrogate? model = Train(scores, fold, seed, token);
            for (int r = fold; r < replications; r += Folds)
            {
                Span<double> own = result.Slice(r / Folds * size, size);
                Guess(model, plan, rule.Sample(session.Seed, firstSet + r, token), own, (point, guess, to) => to[point] = guess, token);
                PointSet set = large.Value.Sample(seed, r, token);
                double share = (double)n / set.N;
                Guess(model, wide, set, own, (_, guess, to) => to[n + GuessTally.BinOf(guess)] += share, token);
                session.Meter.Add(0);
            }
        });
        session.Runner.Run(job);
        double[] flat = new double[replications * size];
        for (int r = 0; r < replications; r++) job[r % Folds].Slice(r / Folds * size, size).CopyTo(flat.AsSpan(r * size));
        return flat;
    }

    // Every point of the sample counts alike, so the network is best where a plan puts its points.
    private Surrogate? Train(double[][][] scores, int fold, long seed, CancellationToken cancellation)
    {
        int room = Math.Min(MostExamples, ModelFit.MostInputs / TrainingSet.WidthFor(plan));
        TrainingSet[] sets = [.. Enumerable.Range(0, replications).Where(r => r % Folds != fold).Take(Math.Max(2, room / n)).Select(r =>
        {
            double[][] targets = Array.ConvertAll(scores, own => Array.ConvertAll(own[r], score => Lift + score));
            TrainingSet set = TrainingSet.Of(rule.Sample(session.Seed, firstSet + r, cancellation), plan, targets, cancellation);
            return set with { Weights = [.. Enumerable.Range(0, n).Select(i => outputs[0][r].IsCounted(i) ? 1.0 : 0)] };
        })];
        int held = Training.HeldBack(sets.Length), inputs = ModelData.Inputs(plan.Dimension, plan.MeasureIsNormal);
        return Training.Fit(sets[held..], sets[..held], inputs, seed, cancellation, session.Options.Effort);
    }

    // Without a model, every guess is 0.
    private void Guess(Surrogate? model, TuningData tuning, PointSet set, Span<double> result, GuessVisitor visit, CancellationToken token)
    {
        BlockIntegrand guesser = model ?? BlockIntegrand.Of(outputs.Length, (PointBlock _, Span<double> values) => values.Fill(Lift));
        var evaluator = new BlockEvaluator(TunedPipeline.Of(tuning, new(), ValueMap.Unchanged), guesser, tuning.Dimension);
        double[] memory = new double[evaluator.BlockSize * evaluator.MemoryPerPoint];
        for (int first = 0; first < set.N; first += evaluator.BlockSize)
        {
            int count = Math.Min(evaluator.BlockSize, set.N - first);
            Span<double> guesses = evaluator.Evaluate(set, first, count, memory, [], token);
            for (int c = 0; c < outputs.Length; c++)
            {
                Span<double> own = result.Slice(c * Width, Width);
                for (int i = 0; i < count; i++) visit(first + i, guesses[c * count + i] - Lift, own);
            }
        }
    }
}
