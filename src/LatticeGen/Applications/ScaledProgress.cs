namespace LatticeGen;

/// <summary>Reports an inner run's progress in the caller's own units, after what was spent before it.</summary>
internal sealed class ScaledProgress(IProgress<IntegrationProgress> outer, double before, double perEvaluation)
    : IProgress<IntegrationProgress>
{
    public static ScaledProgress? Of(IProgress<IntegrationProgress>? outer, double before, double perEvaluation) =>
        outer is null ? null : new(outer, before, perEvaluation);

    public void Report(IntegrationProgress value) => outer.Report(new(Scaled(value.Evaluations), Scaled(value.PlannedEvaluations)));

    private long Scaled(long evaluations) => (long)(before + perEvaluation * evaluations);
}
