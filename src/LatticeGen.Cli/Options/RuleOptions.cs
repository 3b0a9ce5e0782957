using System.CommandLine;

namespace LatticeGen.Cli;

/// <summary>Reads the options that describe a rule, or name a lattice.</summary>
internal static class RuleOptions
{
    public const string Sequence = "sequence";

    public static readonly string[] SelectMethods = ["best-of-r", "prime-per-candidate", "polynomial", "cbc", "randomized-cbc"];

    public static Option<string>[] OfBestOfR => [Flags.Candidates, Flags.Policy, Flags.Eta];

    public static Option<string>[] OfSpace => [Flags.Alpha, Flags.GammaDecay, Flags.Weights, Flags.OrderWeights, Flags.FactorialPower];

    public static int Points(Invocation call, string method)
    {
        if (call.Text(Flags.N) is not null) call.Refuse("with --n", Flags.MaxPoints);
        int limit = method == "monte-carlo" ? int.MaxValue : IsCbc(method) || method == Sequence ? 1 << 26 : 1 << 28;
        int points = call.Size(Flags.N, limit) ?? call.Size(Flags.MaxPoints, limit)
            ?? throw new UsageException("--max-points or --n is needed.");
        string name = (call.Text(Flags.N) is null ? Flags.MaxPoints : Flags.N).Name;
        return points <= limit || method == "polynomial"
            ? points
            : throw new UsageException($"{name} must be at most {limit}, but is {points}.");
    }

    /// <summary>The spec of one of the <see cref="SelectMethods"/>.</summary>
    public static SelectionSpec Spec(Invocation call, string method)
    {
        if (IsCbc(method))
        {
            call.Refuse("with --method " + method, OfBestOfR);
            return new RuleSpec(SpaceOptions.Korobov(call), Points(call, method))
            {
                Search = RuleSearch.ComponentByComponent,
                Tau = Tau(call, method),
                Prime = Prime(call),
            };
        }

        call.Refuse("with --method " + method, Flags.Tau);
        if (method == "prime-per-candidate") call.Refuse("with --method " + method, Flags.N);
        int points = Points(call, method);
        int? candidates = call.Size(Flags.Candidates);
        double eta = call.Real(Flags.Eta) ?? 0.5;
        var policy = (CandidatePolicy)Array.IndexOf(Policies, call.Choice(Flags.Policy, Policies));
        if (candidates is not null && policy != CandidatePolicy.Fixed) call.Refuse("with --candidates", Flags.Policy);
        if (method != "polynomial")
        {
            KorobovSpace space = SpaceOptions.Korobov(call);
            PrimeChoice prime = method == "prime-per-candidate" ? PrimeChoice.PerCandidate : Prime(call);
            return candidates is int r
                ? new RuleSpec(space, points) { Eta = eta, Candidates = r, Prime = prime }
                : new RuleSpec(space, points) { Eta = eta, Policy = policy, Prime = prime };
        }

        if (call.Text(Flags.N) is not null && !int.IsPow2(points))
            throw new UsageException($"--n must be a power of two for a polynomial lattice, but is {points}.");
        (WalshSpace walsh, int degree) = (SpaceOptions.Walsh(call), int.Log2(points));
        return candidates is int count
            ? new PolynomialRuleSpec(walsh, degree) { Eta = eta, Candidates = count }
            : new PolynomialRuleSpec(walsh, degree) { Eta = eta, Policy = policy };
    }

    /// <summary>The source of one of the <see cref="SelectMethods"/>, and its space.</summary>
    public static (PointSource Source, WeightedSpace Space) Online(Invocation call, string method)
    {
        if (!IsCbc(method))
        {
            SelectionSpec spec = Spec(call, method);
            return spec is RuleSpec rule
                ? (new OnlineRule(rule), rule.Space)
                : (new OnlinePolynomialRule((PolynomialRuleSpec)spec), ((PolynomialRuleSpec)spec).Space);
        }

        // Plain CBC is deterministic, so it has no reason to draw its prime.
        call.Refuse("with --method " + method, OfBestOfR);
        KorobovSpace space = SpaceOptions.Korobov(call);
        (int points, double tau) = (Points(call, method), Tau(call, method));
        if (method != "cbc" || tau != 0) return (new CbcRule(space, points, tau) { Prime = Prime(call) }, space);
        return (new CbcRule(space, call.Text(Flags.N) is null ? LargestPrime.AtMost(points) : points, tau: 0) { Prime = PrimeChoice.Fixed },
            space);
    }

    /// <summary>Whether a source's draws are the same for every seed.</summary>
    public static bool IsDeterministic(PointSource source) => source is CbcRule { Tau: 0, Prime: PrimeChoice.Fixed };

    /// <summary>Constructs the sequence from --min-points to --max-points.</summary>
    public static LatticeSequence Construct(Invocation call, KorobovSpace space)
    {
        call.Refuse("with --method sequence", [.. OfBestOfR, Flags.Tau, Flags.Entries]);
        int capacity = Points(call, Sequence), least = call.Size(Flags.MinPoints) ?? Math.Min(1024, capacity);
        return ProgressBar.While("Constructing", progress =>
            LatticeSequence.Construct(space, least, capacity, call.Size(Flags.Threads), progress, call.Cancellation));
    }

    /// <summary>The draw (--seed, --index) of an online source.</summary>
    public static PointSet Select(Invocation call, PointSource source)
    {
        int index = call.Size(Flags.Index) ?? 0;
        return source switch
        {
            OnlineRule rule => rule.Select(call.Seed, index, call.Cancellation),
            CbcRule rule => rule.Select(IsDeterministic(rule) ? 0 : call.Seed, index, call.Cancellation),
            _ => ((OnlinePolynomialRule)source).Select(call.Seed, index, call.Cancellation),
        };
    }

    public static PointSource Table(Invocation call, SelectionSpec spec, IProgress<double> progress)
    {
        int entries = call.Size(Flags.Entries) ?? 64;
        var counter = new Callback<int>(done => progress.Report((double)done / entries));
        return spec is RuleSpec rule
            ? LatticeTable.Create(rule, call.Seed, entries, call.Size(Flags.Threads), counter, call.Cancellation)
            : PolynomialLatticeTable.Create(
                (PolynomialRuleSpec)spec, call.Seed, entries, call.Size(Flags.Threads), counter, call.Cancellation);
    }

    /// <summary>The lattice in a file or in --n and --z, or null where neither is given.</summary>
    public static PointSet? Given(Invocation call, Argument<string> file)
    {
        if (call.Path(file) is string path)
        {
            call.Refuse("with a file", Flags.Z);
            if (path.EndsWith(".latticetable", StringComparison.OrdinalIgnoreCase))
                throw new UsageException($"{path} is a table of many lattices. Write one of them with 'select --index i -o file'.");
            return LatticeFile.Read(path, call.Size(Flags.N), call.Size(Flags.D));
        }

        if (call.Sizes(Flags.Z) is not int[] z) return null;
        if (call.Size(Flags.D) is int d && d != z.Length) throw new UsageException($"--z has {z.Length} components, but --d is {d}.");
        return new Lattice(call.Size(Flags.N) ?? throw new UsageException("--z needs --n."), z);
    }

    private static string[] Policies => ["root-mean-square", "mean-absolute", "stable", "fixed"];

    private static bool IsCbc(string method) => method is "cbc" or "randomized-cbc";

    private static double Tau(Invocation call, string method) => call.Real(Flags.Tau) ?? (method == "cbc" ? 0 : 0.5);

    private static PrimeChoice Prime(Invocation call) => call.Text(Flags.N) is null ? PrimeChoice.PerDraw : PrimeChoice.Fixed;
}
