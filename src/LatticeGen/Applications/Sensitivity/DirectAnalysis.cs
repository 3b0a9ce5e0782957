using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Sobol' indices from a run of the integrator that calls the model as it goes, and keeps no value.</summary>
/// <remarks>Its first look, its label and its components are what checkpoints have always held.</remarks>
internal static class DirectAnalysis
{
    // The first look takes so many fixed points, and more while all values are the same, within this part of the budget.
    private const int UsualLook = 32, LongestLook = 1 << 16, LookShare = 4;

    private const string Label = "(Sobol' indices #";

    public static SobolIndices[] Run(
        PickFreeze design, VectorIntegrand model, long budget, IntegrationOptions options, CancellationToken cancellation)
    {
        (int d, int calls) = (design.Factors.Dimension, design.Factors.Calls);
        var guard = new CallGuard(options.OnFailure, cancellation);
        model = guard.WithGaps(model);
        var scales = new OutputScales(design.Outputs);
        int looked = Look(model, new MonteCarlo(d, (int)Math.Min(budget / LookShare, LongestLook)), options.Measure, scales, cancellation);
        long failed = guard.Failures.Take();
        if (scales.AreAllConstant)
        {
            Estimate zero = Estimate.Exact(0, options).After(failed) with { Evaluations = looked };
            return Array.ConvertAll(scales.Centres, centre => SobolIndices.OfConstant(design.Factors, centre, zero));
        }

        long points = (budget - looked) / calls;
        options = options with
        {
            Measure = options.Measure is null ? null : Measure.Product(options.Measure, options.Measure),
            MaxEvaluations = points,
            MinEvaluations = LeastPoints(options, calls, points),
            Progress = ScaledProgress.Of(options.Progress, looked, calls),
            Label = $"{options.Label} {Label}{Fingerprint.Of<double>([.. scales.Centres, .. design.Factors.Layout])})",
            ToleranceShares = design.Tolerances(options),
            Summary = design.Summary(),
            Guard = guard,
        };
        Estimate[] results = Integrator.Integrate(2 * d, design.Components, design.Of(model, scales), options, cancellation);
        return design.Indices(Array.ConvertAll(results, InCalls), scales);

        Estimate InCalls(Estimate result) =>
            result.After(failed + result.FailedCalls) with { Evaluations = looked + calls * result.Evaluations, Rule = null };
    }

    /// <summary>Whether the options name a checkpoint that such a run wrote.</summary>
    public static bool Resumes(IntegrationOptions options) =>
        HasCheckpoint(options, line => line.Contains(Label, StringComparison.Ordinal));

    private static bool HasCheckpoint(IntegrationOptions options, Func<string, bool> withLine)
    {
        if (options.CheckpointPath is not string path) return false;
        var collective = new Collective(options.Processes);
        bool Has() => collective.Rank == 0 && File.Exists(path) && CheckpointFile.Read(path).Description.Any(withLine);
        return collective.Step(() => Has() ? [1] : [])[0].Length > 0;
    }

    // Earlier releases took MinEvaluations for points, and their checkpoints hold that.
    private static long LeastPoints(IntegrationOptions options, int calls, long most)
    {
        long least = options.MinEvaluations;
        bool isPoints = least == 0 || HasCheckpoint(options, line => line == "least evaluations: " + NumberText.Of(least));
        return isPoints ? least : Math.Min((least - 1) / calls + 1, most);
    }

    // Returns its calls.
    private static int Look(VectorIntegrand model, MonteCarlo source, Measure? measure, OutputScales scales, CancellationToken cancellation)
    {
        PointSet points = source.Sample(seed: 0, index: int.MaxValue, cancellation);
        double[] unit = new double[points.Dimension], point = measure is null ? unit : new double[unit.Length];
        double[] values = new double[scales.Centres.Length];
        int calls = 0;
        for (; calls < points.N && (calls < UsualLook || scales.AreAllConstant); calls++)
        {
            cancellation.ThrowIfCancellationRequested();
            points.GetPoint(calls, unit);
            measure?.Map(unit, point);
            model(point, values);
            scales.Add(values);
        }

        return scales.Count > 0 ? calls : throw SkippedCalls.NoneWorked();
    }
}
