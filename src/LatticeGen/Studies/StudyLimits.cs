namespace LatticeGen;

/// <summary>A study's limits, and what it takes where its options are silent.</summary>
internal static class StudyLimits
{
    public const int MostJobs = 4096;

    // Every call is held in memory, and so is the journal's text while it is read.
    private const long MostEvaluations = 1_000_000, MostNumbers = 20_000_000;

    // Where a tolerance has no budget beside it.
    private const long UsualBudget = 100_000;

    // The rounds that are kept for the batches on the way to a tolerance. A budget takes one.
    private const int Batches = 6;

    public static TimeSpan LongestTimeout => TimeSpan.FromDays(49);

    /// <summary>The options that the integrator gets. Every process runs it alone, on the same values.</summary>
    public static IntegrationOptions Complete(IntegrationOptions options, Inputs inputs, int outputs)
    {
        if (!options.HasTolerance && options.MaxEvaluations is null)
        {
            throw Require.Invalid(
                nameof(options), $"A study needs a tolerance or a budget: set RelativeTolerance, AbsoluteTolerance or MaxEvaluations.");
        }

        if (options.Measure is not null && options.Measure != inputs.Measure)
            throw Require.Invalid(nameof(options.Measure), $"A study takes its measure from its inputs, so leave Measure unset.");
        if (options.CheckpointPath is not null)
            throw Require.Invalid(nameof(options.CheckpointPath), $"A study keeps its work in its journal, so leave CheckpointPath unset.");
        long most = Math.Min(MostEvaluations, MostNumbers / (inputs.Count + outputs));
        if (options.MaxEvaluations > most)
        {
            throw Require.OutOfRange(
                nameof(options.MaxEvaluations), $"This study may have at most {most} evaluations, not {options.MaxEvaluations}.");
        }

        return options with
        {
            Measure = inputs.Measure,
            Effort = options.GivenEffort ?? Effort.Thorough,
            MaxEvaluations = options.MaxEvaluations ?? Math.Min(Math.Max(UsualBudget, 2 * options.MinEvaluations), most),
            Processes = null,
        };
    }

    public static RoundLimits Rounds(int? given, IntegrationOptions options, Question question, bool isByHand)
    {
        int batches = options.HasTolerance ? Batches : 1;
        int all = given ?? (isByHand ? question.PilotRoundsByHand + batches : int.MaxValue);
        return new(Math.Max(all - batches, 0), all);
    }
}
