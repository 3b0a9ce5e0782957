using System.Buffers;
using System.Numerics;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Evaluates the integrand for the tuner, within an allowance. Each request is a job of the run, so threads,
/// processes, checkpoints, progress and cancellation serve it as they do any other.
/// </summary>
internal sealed class Pilot(Session session, int d, long allowance)
{
    private readonly long end = session.Evaluations + allowance;

    public int Dimension => d;

    public long Allowance => allowance;

    /// <summary>Whether it can only tell apart what differs widely.</summary>
    public bool IsSmall => allowance < 1500;

    /// <summary>Whether its trials are so small that they often rank forms wrongly.</summary>
    public bool IsModest => allowance < 4000;

    /// <summary>What is kept back for later steps.</summary>
    public long Reserved { get; set; }

    public long Left => Math.Max(0, end - Reserved - session.Evaluations);

    public bool MeasureIsNormal => session.Options.Measure is { TakesNormals: true };

    public bool HasInfiniteSides => session.Options.Measure is { HasInfiniteSides: true };

    public Watch Watch { get; set; } = new(session.Integrand.Components);

    public LogIntegrand? Logarithm => session.Integrand as LogIntegrand;

    public CancellationToken Cancellation => session.Runner.Cancellation;

    /// <summary>A share of the allowance, or as much of it as is left.</summary>
    public int Share(double share, int least, int most) => (int)Math.Min(Left, Math.Clamp(share * allowance, least, Math.Max(least, most)));

    /// <summary>Independent uniform points, which no other part of the run uses.</summary>
    public PointSet Uniforms(int count, int? dimension = null) =>
        new PaddedPoints(null, count, dimension ?? d, session.Seed, session.SetsUsed++);

    /// <summary>Rows of independent uniforms, or of normals.</summary>
    public double[][] Draw(int count, bool normal)
    {
        double[] all = new double[count * d];
        Uniforms(count).GetPoints(0, all);
        if (normal) StandardNormal.FromUniform(all);
        return [.. Enumerable.Range(0, count).Select(i => all[(i * d)..((i + 1) * d)])];
    }

    /// <summary>The lattice for a tuning's weights, of the largest prime within a size.</summary>
    public Lattice Lattice(TuningData tuning, int points) =>
        new(TunedLattices.Select(tuning.Space, points, 1, session.Options.MaxThreads, Cancellation)[0]);

    /// <summary>
    /// At points of the cube, through all of a tuning's stages. The sample also has the form's variables that are listed.
    /// </summary>
    public Sample Evaluate(PointSet set, TuningData tuning, int[] variables)
    {
        tuning = tuning with { Controls = [] };
        Sample sample = Run(set, TunedPipeline.Of(tuning, session.Options.Measure, Watch));
        if (variables.Length == 0) return sample;

        // Every process needs these, and they cost less to make again than to send.
        double[][] columns = [.. variables.Select(_ => GC.AllocateUninitializedArray<double>(set.N))];
        double[] factors = new double[set.N];
        var front = new Pipeline(TunedPipeline.Front(tuning)) { Notes = TunedPipeline.FirstControlNote };
        int room = Math.Clamp(16384 / d, 8, 512);
        double[] memory = new double[room * front.MemoryPerPoint(d)];
        for (int first = 0; first < set.N; first += room)
        {
            Cancellation.ThrowIfCancellationRequested();
            Block block = front.BlockIn(memory, d, Math.Min(room, set.N - first));
            set.GetBlock(first, block.Points);
            front.Apply(ref block);
            block.Note(TunedPipeline.FactorNote).CopyTo(factors.AsSpan(first));
            for (int k = 0; k < variables.Length; k++) block[variables[k]].CopyTo(columns[k].AsSpan(first));
        }

        return sample with { Variables = columns, Factors = factors };
    }

    /// <summary>At given values of a form's own variables. The form has no edge.</summary>
    public Sample EvaluateAt(int count, PointWriter variables, Form form, ValueMap? values = null) => Run(
        new ListedPoints(count, d, variables),
        new(TunedPipeline.Back(form, d, session.Options.Measure))
        {
            Notes = TunedPipeline.FirstControlNote,
            Values = values ?? Watch,
            Measure = session.Options.Measure,
        });

    private Sample Run(PointSet set, Pipeline pipeline)
    {
        if (set.N > Left) throw new InvalidOperationException("The pilot would pass its allowance.");
        var evaluator = new BlockEvaluator(pipeline, session.Integrand, d);
        int outputs = evaluator.Components;
        int size = Math.Min(evaluator.BlockSize, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(set.N / 64, 4)));
        session.Runner.Expect(() => $"pilot, {set.N} points, {outputs} outputs, #{evaluator.Fingerprint(set)}");
        session.Meter.Set(session.Evaluations, end);
        double[] flat = session.Runner.Remember(() => RunJob(set, evaluator, size));
        session.Evaluations += set.N;
        session.Meter.Set(session.Evaluations, end);
        if (!Columns.AllFinite(flat)) throw Moments.Overflow();
        double[][] rows = [.. Enumerable.Range(0, outputs).Select(c => flat[(c * set.N)..((c + 1) * set.N)])];
        return pipeline.Values == Watch ? new(rows[..^1], rows[^1]) : new(rows, []);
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
