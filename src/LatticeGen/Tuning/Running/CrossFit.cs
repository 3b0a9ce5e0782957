using System.Collections.Concurrent;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Control variates that cost no evaluation. The replications are dealt into folds, and each fold takes what the mechanisms
/// learned from the others, so the estimate stays unbiased. Replications that a tolerance adds take the same fits.
/// </summary>
internal sealed class CrossFit(Session session, TunedRule rule, Mechanism[] learners, TrainingSet[] earlier) : IWaveControl
{
    public const int LeastSets = 8;

    private readonly ConcurrentDictionary<int, Lazy<TunedRule>> larger = [];
    private readonly int[] twins = TunedValues.Twinned(rule.Tuning);
    private readonly int firstSet = session.SetsUsed;
    private Lesson[] lessons = [];
    private FoldControl[]?[] fits = [];
    private double[] widenings = [];
    private bool isKept;

    public bool NeedsValues => lessons.Length == 0;

    /// <summary>Set where the batch only teaches, and its estimates are not wanted.</summary>
    public bool OnlyCollects { get; set; }

    private bool IsThorough => session.Options.Effort == Effort.Thorough;

    /// <summary>Null where no mechanism learns from such a batch, or the tuning is from a release that had no such control.</summary>
    public static CrossFit? For(Session session, TunedRule rule, int replications, IEnumerable<Mechanism> mechanisms, TrainingSet[] earlier)
    {
        var shape = new BatchShape(session.Options, rule.Dimension, session.Integrand.Components, rule.MaxPoints, replications);
        Mechanism[] learners = [.. mechanisms.Where(mechanism => mechanism.LearnsFrom(shape, rule.Tuning))];
        return rule.Tuning.Version > 1 && learners.Length > 0 ? new(session, rule, learners, earlier) : null;
    }

    public double[][] Corrections(PointSet[] sets, int first, double[][][] values)
    {
        int components = rule.Tuning.Offsets.Length, outputs = components + twins.Length;
        bool teaches = NeedsValues && sets.Length >= LeastSets;
        if (teaches) Take([.. sets.Zip(values, (set, own) => new Lesson(set, own[..components]))]);
        int folds = Math.Min(fits.Length, sets.Length);
        if (folds == 0 || OnlyCollects) return [.. sets.Select(_ => new double[outputs])];

        // A fold is a part of a job, so threads, processes and checkpoints share the fits out.
        int errorsWidth = (sets.Length + folds - 1) / folds * components;
        var job = new Job(folds, errorsWidth + 2 * components, session.Options.MaxThreads, (fold, result, token) =>
        {
            foreach (FoldControl control in fits[fold] ??= Fit(fold, token))
            {
                for (int s = fold; s < sets.Length; s += folds)
                    Columns.AddScaled(1, control.Errors(sets[s], first + s, token), result.Slice(s / folds * components, components));
                if (teaches && control.Leaves is not null) NoteLeftovers(control, fold, Leftover.In(result[errorsWidth..]), token);
            }

            session.Meter.Add(0);
        });
        session.Runner.Run(job);
        Leftover[] Left(int c) => [.. Enumerable.Range(0, folds).Select(fold => Leftover.In(job[fold][errorsWidth..])[c])];
        if (teaches) widenings = [.. Enumerable.Range(0, components).Select(c => Leftover.Widening(Left(c)))];
        return [.. sets.Select((_, s) =>
        {
            double[] errors = job[s % folds].Slice(s / folds * components, components).ToArray();
            return (double[])[.. errors, .. twins.Select(c => errors[c])];
        })];
    }

    public double LeastWidening(int component) => component < widenings.Length ? widenings[component] : 1;

    // A resumed run skips a finished wave, so the checkpoint keeps its values. The fits follow from them.
    public void CloseWave()
    {
        if (!IsThorough) (lessons, fits) = ([], []);
        if (!IsThorough || isKept || !session.Runner.HasCheckpoint) return;
        double[] flat = session.Runner.Remember(() => [.. lessons.SelectMany(lesson => lesson.Outputs.SelectMany(row => row))]);
        int n = rule.MaxPoints, size = n * rule.Tuning.Offsets.Length;
        bool isWhole = flat.Length % size == 0 && flat.Length / size is 0 or >= LeastSets;
        session.Runner.CheckStored(isWhole && Columns.AllFinite(flat));
        widenings = session.Runner.Remember(() => widenings);
        session.Runner.CheckStored(Columns.AllFinite(widenings));
        isKept = true;
        if (lessons.Length == 0 && flat.Length > 0)
            Take([.. flat.Chunk(size).Select((own, s) => new Lesson(rule.Sample(session.Seed, firstSet + s), [.. own.Chunk(n)]))]);
    }

    /// <summary>The rule with what the mechanisms keep of all replications. They work that out when it is first needed.</summary>
    public TunedRule Learned()
    {
        return lessons.Length == 0 ? rule : rule.Completed(Later(Keeper()));

        static Lazy<TuningData> Later(Func<CancellationToken, TuningData> keep) => new(() => keep(CancellationToken.None));
    }

    /// <summary>Works out that tuning, and holds on to nothing else of the run.</summary>
    public Func<CancellationToken, TuningData> Keeper()
    {
        (TunedRule own, Mechanism[] keepers, Lesson[] all, TrainingSet[] seen) = (rule, learners, lessons, earlier);
        (long seed, int threads) = (SeedOf(-1), session.Options.MaxThreads);
        return cancellation =>
        {
            var fold = new Fold(own, all, seen, seed, points => Resized(own, points, threads, cancellation));
            return keepers.Aggregate(own.Tuning, (tuning, keeper) => keeper.Keep(fold with { Plan = tuning }, threads, cancellation));
        };
    }

    private static TunedRule Resized(TunedRule rule, int points, int threads, CancellationToken cancellation) =>
        TunedRule.Select(rule.Tuning with { Points = points, Entries = 1 }, threads, cancellation);

    private void NoteLeftovers(FoldControl control, int fold, Span<Leftover> result, CancellationToken cancellation)
    {
        double[][][] left = [.. lessons.Where((_, s) => s % fits.Length == fold).Select(lesson => control.Leaves!(lesson, cancellation))];
        for (int c = 0; c < result.Length; c++) result[c] = Leftover.Of([.. left.SelectMany(own => own[c])]);
    }

    // More folds teach each fit more, and cost more fits.
    private void Take(Lesson[] finished) => (lessons, fits) =
        (finished, new FoldControl[]?[!IsThorough ? 2 : (long)finished.Length * rule.MaxPoints < Recipe.Few ? 8 : 4]);

    private long SeedOf(int fold) => (long)new RandomStream(session.Seed, Purpose.Model, firstSet, fold).NextBits();

    private FoldControl[] Fit(int index, CancellationToken cancellation)
    {
        TunedRule Larger(int points) => larger.GetOrAdd(points, _ => new(() => Resized(rule, points, 1, cancellation))).Value;
        Lesson[] others = [.. lessons.Where((_, s) => s % fits.Length != index)];
        var fold = new Fold(rule, others, earlier, SeedOf(index), Larger) { Replications = lessons.Length };
        var controls = new List<FoldControl>();
        foreach (Mechanism learner in learners)
        {
            if (learner.Learn(fold, cancellation) is not { } control) continue;
            controls.Add(control);
            fold = fold with { Plan = control.Plan };
        }

        return [.. controls];
    }
}
