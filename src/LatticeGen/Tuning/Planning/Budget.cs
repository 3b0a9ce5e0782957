namespace LatticeGen;

/// <summary>How a pilot may spend.</summary>
/// <param name="Job">The evaluations of the run that it plans, its own included.</param>
/// <param name="Allowance">The most that it takes, which it nears only where that is seen to pay.</param>
/// <param name="FinalPoints">About the size of that run's lattices.</param>
internal sealed record Budget(long Job, long Allowance, int FinalPoints)
{
    // A smaller lattice has too few frequencies to judge by, and a smaller job cannot pay for a few of them.
    private const int LeastTrial = 37, LeastJob = 10 * LeastTrial;

    // Of the job: what may go to proposals that lose, and so the most that looking can cost where nothing is to be learned.
    private const double RiskShare = 0.1;

    // Where rounds mean waits, the few that a hunch takes leave the slots of a cluster idle for about so many calls.
    private const int IdleCalls = 400;

    // Descents to the modes of failure, one after another, take dozens of rounds.
    private const int FewRounds = 64;

    // The allowance of a large job, per root of its size.
    private const double Learning = 160;

    /// <summary>Set where the job's own values will give a control variate at no cost.</summary>
    public bool RunFitsControl { get; init; }

    /// <summary>Set where the plan is to be kept, and used on integrands that differ a little.</summary>
    public bool IsForReuse { get; init; }

    /// <summary>The requests that it may make one after another, where each means a wait. Null where they cost nothing.</summary>
    public int? Rounds { get; init; }

    public bool HasFewRounds => Rounds < FewRounds;

    public bool AllowsTrials => Job >= LeastJob && Allowance >= 2 * LeastTrial;

    /// <summary>About half of a usual job's lattice, so that a trial's ranking holds there. A large job needs a smaller share.</summary>
    public int TrialPoints => (int)Math.Max(LeastTrial, Math.Min(Job / 40.0, Math.Min(8 * Math.Sqrt(Job), 1 << 14)));

    public long Risk => (long)(RiskShare * Job) - (Rounds is null ? 0 : IdleCalls);

    /// <summary>Half of a small job. Large ones need no more to learn the same.</summary>
    public static long AllowanceFor(long job) => (long)Math.Min(job / 2.0, Learning * Math.Sqrt(job));

    /// <summary>The job that has this allowance.</summary>
    public static long JobFor(long allowance) => (long)Math.Max(2.0 * allowance, Math.Pow(allowance / Learning, 2));
}
