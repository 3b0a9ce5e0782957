using System.Buffers;
using System.Numerics;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Evaluates the integrand for the planner, within an allowance. Each request is a job of the run, so threads,
/// processes, checkpoints, progress and cancellation serve it as they do any other.
/// </summary>
internal sealed class Pilot
{
    // The numbers of all examples for a model.
    private const int MostKept = 1 << 21;

    private readonly List<(TuningData Tuning, Sample Sample)> seen = [];
    private readonly Session session;
    private readonly long start;

    public Pilot(Session session, int d, Budget budget)
    {
        (this.session, start, Dimension, Budget, Watch) = (session, session.Evaluations, d, budget, new(session.Integrand.Components));
        Reading = Reading.Of(session.Integrand, Watch, budget.HasFewRounds);
        Reading.Open();
    }

    public int Dimension { get; }

    public Budget Budget { get; }

    public Watch Watch { get; }

    public Reading Reading { get; }

    public long Evaluations => session.Evaluations - start;

    /// <summary>With one round left, all but one trial counts as spent, so that a search ends in time to be judged.</summary>
    public long Spent => RoundsLeft > 1 ? Evaluations : Math.Max(Evaluations, Budget.Allowance - RoundsLeft * Budget.TrialPoints);

    public long Left => Budget.Allowance - Spent;

    public Measure? Measure => session.Options.Measure;

    public bool MeasureIsNormal => Measure is { TakesNormals: true };

    /// <summary>The user's own choice, which no mechanism changes.</summary>
    public Periodization? Periodization => session.Options.Periodization;

    public Effort Effort => session.Options.Effort;

    public int RoundsLeft => session.Options.Schedule?.PilotRoundsLeft ?? int.MaxValue;

    public int Threads => session.Options.MaxThreads;

    public CancellationToken Cancellation => session.Runner.Cancellation;

    /// <summary>Independent uniform points, which no other part of the run uses.</summary>
    public PointSet Uniforms(int count, int? dimension = null) =>
        new PaddedPoints(null, count, dimension ?? Dimension, session.Seed, session.SetsUsed++);

    public long FreshSeed() => (long)new RandomStream(session.Seed, Purpose.Model, session.SetsUsed++, int.MaxValue).NextBits();

    /// <summary>Rows of independent uniforms, or of normals.</summary>
    public double[][] Draw(int count, bool normal, int? dimension = null)
    {
        PointSet set = Uniforms(count, dimension);
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            double[] row = new double[set.Dimension];
            set.GetPoint(i, row);
            if (normal) StandardNormal.FromUniform(row);
            return row;
        })];
    }

    /// <summary>At points of the cube, through all of a tuning's stages, as a run would.</summary>
    public Sample Evaluate(PointSet set, TuningData tuning) =>
        Kept(tuning, Run(set, TunedPipeline.Of(tuning, session.Options, ValueMap.Unchanged)));

    /// <summary>The same at places that the pilot chose, where a value that is not finite counts as 0.</summary>
    public Sample Explore(PointSet set, TuningData tuning) =>
        Kept(tuning, Run(set, TunedPipeline.Of(tuning, session.Options, ValueMap.Unchanged) with { Excuse = TunedPipeline.ExcusesAll }));

    /// <summary>Explores at given values of a form's own variables.</summary>
    public Sample Probe(int count, PointWriter variables, Form form) => Run(
        new ListedPoints(count, Dimension, variables),
        new([new ControlStage([], form), .. TunedPipeline.Back(new(MeasureIsNormal, form, new string[Dimension]), Measure)])
        {
            Notes = TunedPipeline.FirstControlNote,
            Excuse = TunedPipeline.ExcusesAll,
        });

    public void Visit(PointSet set, IEnumerable<BlockTransform> stages, BlockVisitor visitor) =>
        TunedPipeline.Visit(set, stages, visitor, Cancellation);

    /// <inheritdoc cref="TunedPipeline.Variables"/>
    public double[][] Variables(PointSet set, IEnumerable<BlockTransform> stages, int[] variables) =>
        TunedPipeline.Variables(set, stages, variables, Cancellation);

    /// <summary>At thorough effort: the latest of its random points, as many as a model may start from.</summary>
    public TrainingSet[] TrainingSets()
    {
        if (seen.Count == 0) return [];
        long room = MostKept / (1 + Watch.Count + TrainingSet.WidthFor(seen[0].Tuning));
        var examples = new List<TrainingSet>();
        foreach ((TuningData tuning, Sample sample) in Enumerable.Reverse(seen).Where(one => one.Sample.Count <= room))
        {
            double[][] values = [.. Reading.Offsets.Select((offset, c) => Array.ConvertAll(Reading.Values(sample, c), x => x - offset))];
            examples.Add(TrainingSet.Of(sample.Set, tuning, values, Cancellation));
            room -= sample.Count;
        }

        return [.. examples];
    }

    /// <summary>The normal scores of the measure's variables at a set's points under a tuning, coordinate by coordinate.</summary>
    public double[] Scores(PointSet set, TuningData tuning)
    {
        double[] scores = GC.AllocateUninitializedArray<double>(set.N * Dimension);
        BlockTransform[] stages = [.. TunedPipeline.Front(tuning), .. TunedPipeline.Middle(tuning with { MeasureIsNormal = true })];
        Visit(set, tuning.Form.IsNormal ? stages : [.. stages, new NormalScores(smoothlyMapped: 0)], (ref Block block) =>
        {
            for (int j = 0; j < Dimension; j++) block[j].CopyTo(scores.AsSpan(j * set.N + block.First));
        });
        return scores;
    }

    // Listed points are not spread as their weights say.
    private Sample Kept(TuningData tuning, Sample sample)
    {
        bool suits = Effort == Effort.Thorough && Watch.IsWhole && Dimension <= ModelData.MostVariables;
        if (suits && sample.Set is not ListedPoints) seen.Add((tuning, sample));
        return sample;
    }

    private Sample Run(PointSet set, Pipeline pipeline)
    {
        if (set.N > Left)
            throw RoundsLeft <= 1 ? new OutOfRoundsException() : new InvalidOperationException("The pilot would pass its allowance.");
        var watch = new Watch(Watch.Components, pipeline.Notes - TunedPipeline.FactorNote);
        BlockIntegrand integrand = session.ForPilot(Evaluations > 0 && Reading.MayFit ? Reading.Offsets : null);
        var evaluator = new BlockEvaluator(pipeline with { Values = watch, Measure = Measure }, integrand, Dimension);
        int outputs = evaluator.Components;
        int size = Math.Min(evaluator.BlockSize, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(set.N / 32, 8)));
        session.Runner.Expect(() => $"pilot, {set.N} points, {outputs} outputs, #{evaluator.Fingerprint(set)}");
        session.Meter.Set(session.Evaluations, start + Budget.Allowance);
        session.Options.Schedule?.Prepare([evaluator.Plan(set)], isPilot: true);
        double[] flat = session.Runner.Remember(() => RunJob(set, evaluator, size));
        session.Evaluations += set.N;
        session.Meter.Set(session.Evaluations, start + Budget.Allowance);
        double[][] rows = [.. Enumerable.Range(0, outputs).Select(c => flat[(c * set.N)..((c + 1) * set.N)])];
        double[] Note(int note) => rows[Watch.Count + note - TunedPipeline.FactorNote];
        var sample = new Sample(
            set, rows[..Watch.Count], Note(TunedPipeline.WeightNote), Note(TunedPipeline.MeasureNote), Note(TunedPipeline.FactorNote),
            rows[(Watch.Count + TunedPipeline.FirstControlNote - TunedPipeline.FactorNote)..]);
        bool isInRange = Enumerable.Range(0, Watch.Count).All(c => Columns.AllFinite(Reading.Values(sample, c)));
        return isInRange ? sample : throw Moments.Overflow();
    }

    private double[] RunJob(PointSet set, BlockEvaluator evaluator, int size)
    {
        int outputs = evaluator.Components;
        var job = new Job((set.N + size - 1) / size, size * outputs, session.Options.MaxThreads, (part, result, token) =>
        {
            double[] memory = ArrayPool<double>.Shared.Rent(size * evaluator.MemoryPerPoint);
            evaluator.Evaluate(set, part * size, Count(part), memory.AsSpan(0, size * evaluator.MemoryPerPoint), [], token).CopyTo(result);
            ArrayPool<double>.Shared.Return(memory);
            session.Meter.Add(Count(part));
        });
        session.Runner.Run(job, computedElsewhere: part => session.Meter.Credit(Count(part)));

        double[] flat = new double[set.N * outputs];
        for (int part = 0; part < job.Count; part++)
        {
            for (int c = 0; c < outputs; c++) job[part].Slice(c * Count(part), Count(part)).CopyTo(flat.AsSpan(c * set.N + part * size));
        }

        return flat;

        int Count(int part) => Math.Min(size, set.N - part * size);
    }
}
