using LatticeGen.Core;
using static System.FormattableString;

namespace LatticeGen;

/// <summary>At thorough effort: a network that follows the integrand. It is a control variate, fitted to the run's own values.</summary>
internal sealed class LearnedModel : Mechanism
{
    // The values of a batch that it keeps, at eight bytes each, and the fewest points that it learns from.
    private const int MostValues = 1 << 22, LeastPoints = 100;

    public override bool Keeps => true;

    public override bool LearnsFrom(BatchShape batch, TuningData? tuning) =>
        batch.Options.Effort == Effort.Thorough && batch.Dimension <= ModelData.MostVariables && batch.Components <= ModelData.MostHeads
        && batch.Replications >= CrossFit.LeastSets && (long)batch.Points * batch.Replications >= LeastPoints && batch.Values <= MostValues
        && (long)batch.Points * (2 * batch.Dimension + ModelData.WidthStep) <= ModelFit.MostInputs / 2;

    // Each replication has its own run on the model, so the error of the model's mean is part of their spread.
    public override FoldControl? Learn(Fold fold, CancellationToken cancellation)
    {
        if (ModelFit.Of(fold, cancellation) is not { } fit) return null;
        TunedRule large = fold.Larger(fit.Points);
        (ModelRun own, ModelRun wide) = (new(fit.Model, fold.Plan), new(fit.Model, fold.Plan with { Points = fit.Points }));
        return new(Errors, fold.Plan);

        double[] Errors(PointSet set, int index, CancellationToken token)
        {
            double[] errors = own.Means(set, token);
            Columns.AddScaled(-1, wide.Means(large.Sample(fold.Seed, index, token), token), errors);
            return Dense.Product(errors, fit.Shares);
        }
    }

    // The error of a stored mean does not average out, so it gets the largest lattice.
    public override TuningData Keep(Fold fold, int threads, CancellationToken cancellation)
    {
        if (ModelFit.Of(fold, cancellation) is not { Model: var model }) return fold.Plan;
        int points = ModelRun.MostPoints(model.Data.Widths[0], 4 * fold.Rule.MaxPoints, ModelData.MeanRuns);
        (TunedRule large, ModelRun run) = (fold.Larger(points), new(model, fold.Plan with { Points = points }));
        double[][] means = new double[ModelData.MeanRuns][];
        Workers.For(means.Length, threads, (r, token) => means[r] = run.Means(large.Sample(fold.Seed, r, token), token), cancellation);
        ModelHead[] heads = [.. model.Data.Heads.Select((head, c) => head with { Means = Array.ConvertAll(means, own => own[c]) })];
        return fold.Plan with { Model = model.Data with { Heads = heads } };
    }

    public override IEnumerable<string> Describe(TuningData tuning)
    {
        if (tuning.Model is not { } model) yield break;
        IEnumerable<string> means = model.Heads.Zip(tuning.Offsets, (head, offset) =>
            Invariant($"{offset + head.Means.Average():g8} +/- {Dense.Deviation(head.Means) / Math.Sqrt(head.Means.Length - 1):0.0e+0}"));
        yield return Invariant($"model: a network of {model.Weights.Sum(layer => layer.Length)} weights, with the mean ")
            + TuningSummary.Abridged(means);
    }
}
