using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Makes the rounds of a <see cref="PlannedAnalysis"/> as jobs, which threads, processes and a checkpoint serve.</summary>
/// <remarks>Every process plans alone, from the same values. A resume goes through the rounds that the checkpoint holds.</remarks>
internal sealed class ThoroughAnalysis(Session session, int d, int outputs)
{
    // Checkpoints hold it: never reword it.
    private const string Description = "Sobol' indices with emulators";

    // Every call is held in memory, with its inputs and outputs.
    private const long MostCalls = 1_000_000, MostNumbers = 20_000_000;

    // A round is cut into so many parts, of at most so many calls, to be shared out and saved.
    private const int Parts = 256, LargestPart = 64;

    /// <summary>The largest budget that it takes. The work on emulators grows with the factors as it does with the variables.</summary>
    public static long MostBudget(PickFreeze design) => design.Factors.Dimension > ModelData.MostVariables
        ? 0
        : Math.Min(MostCalls, MostNumbers / (Math.Max(design.Factors.Dimension, design.Factors.Count) + design.Outputs));

    /// <param name="design">The factors and the outputs.</param>
    /// <param name="model">The user's.</param>
    /// <param name="options">With a budget of calls.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static SobolIndices[] Run(PickFreeze design, VectorIntegrand model, IntegrationOptions options, CancellationToken cancellation)
    {
        int d = design.Factors.Dimension;
        var guard = new CallGuard(options.OnFailure, cancellation);
        BlockIntegrand Guarded() => BlockIntegrand.Of(design.Outputs, model).Guarded(guard);
        Session session = Session.Open(Guarded, options with { Guard = guard }, _ => { }, cancellation);
        session.Agree(
            () => $"{Description}, d = {NumberText.Of(d)}, groups #{Fingerprint.Of<double>(design.Factors.Layout)}",
            () => Session.Probe(new(Pipeline.Of(null, d, d, options.Measure), session.Integrand, d)));
        IntegrationOptions alone = options with { Seed = session.Seed, Processes = null, CheckpointPath = null, Progress = null };
        RoundOfCalls call = new ThoroughAnalysis(session, d, design.Outputs).Call;
        var analysis = new PlannedAnalysis(design, PlannedAnalysis.SinglesFor(design.Factors, options), alone, call, cancellation);
        SobolIndices[] all = session.Runner.Guard(() => analysis.Run(session.Runner));
        session.Finish();
        return Array.ConvertAll(all, indices => indices.After(session.Runner.Events?.Shared ?? 0));
    }

    private double[][][] Call(PlannedSet[] sets)
    {
        double[][] points = [.. sets.SelectMany(set => set.Points)];
        long end = session.Evaluations + points.Length;
        session.Meter.Set(session.Evaluations, end);
        session.Runner.Expect(() => $"calls at #{Fingerprint.Of<double>([points.Length, .. points[0], .. points[^1]])}");
        double[] flat = session.Runner.Remember(() => Evaluate(points));
        session.Runner.CheckStored(flat.Length == points.Length * session.Integrand.Components && Columns.AllFinite(flat));
        session.Meter.Set(session.Evaluations = end, end);

        // Where calls are skipped, one more value marks them.
        double[] skipped = [.. Enumerable.Repeat(double.NaN, outputs)];
        IEnumerable<double[]> rows = flat.Chunk(session.Integrand.Components);
        return [.. rows.Select(row => row.Length == outputs ? row : row[^1] == 0 ? row[..^1] : skipped).Chunk(sets[0].Points.Length)];
    }

    private double[] Evaluate(double[][] points)
    {
        int width = session.Integrand.Components, size = Math.Clamp(points.Length / Parts, 1, LargestPart);
        int Count(int part) => Math.Min(size, points.Length - part * size);
        var job = new Job((points.Length + size - 1) / size, size * width, session.Options.MaxThreads, (part, result, token) =>
        {
            for (int i = 0; i < Count(part); i++)
                session.Integrand.Evaluate(points[part * size + i], d, default, result.Slice(i * width, width), token);
            session.Meter.Add(Count(part));
        });
        session.Runner.Run(job, computedElsewhere: part => session.Meter.Credit(Count(part)));
        return [.. Enumerable.Range(0, job.Count).SelectMany(part => job[part][..(Count(part) * width)].ToArray())];
    }
}
