using System.CommandLine;

namespace LatticeGen.Cli;

/// <summary>The options that several commands share. Values stay text until <see cref="Invocation"/> reads them.</summary>
internal static class Flags
{
    public static readonly Option<string> D = Value("--d", "d", "The dimension. A list of weights implies it.");
    public static readonly Option<string> Alpha = Value("--alpha", "alpha", "The smoothness, in (1/2, 16]. Default 1.");
    public static readonly Option<string> GammaDecay = Value("--gamma-decay", "decay", "The weights are gamma_j = j^(-decay). Default 2.");
    public static readonly Option<string> Weights =
        Value("--weights", "list|file", "The weights gamma_j, not squared: 1,0.5,0.25 or a file.");
    public static readonly Option<string> OrderWeights = Value(
        "--order-weights", "list|file", "Gamma_1, Gamma_2, ...: a set of l variables weighs Gamma_l times more. Later orders weigh 0.");

    public static readonly Option<string> FactorialPower = Value("--factorial-power", "power", "Multiplies Gamma_l by this power of l!.");
    public static readonly Option<string> MinPoints =
        Value("--min-points", "count", "The least size of a sequence, where it starts. Default 1024.");
    public static readonly Option<string> MaxPoints = Value("--max-points", "M", "Draw a prime number of points in (M/2, M].");
    public static readonly Option<string> N = Value("--n", "N", "Exactly this number of points.");
    public static readonly Option<string> Z = Value("--z", "list", "A generating vector, such as 1,5,7; needs --n.");
    public static readonly Option<string> Seed = Value("--seed", "seed", "Any whole number. By default one is drawn and shown.");
    public static readonly Option<string> Index = Value("--index", "i", "Which draw of the seed. Default 0.");
    public static readonly Option<string> Candidates = Value("--candidates", "r", "A fixed number of candidates, in place of a policy.");
    public static readonly Option<string> Policy = Value("--policy", "name", "root-mean-square (default), mean-absolute or stable.");
    public static readonly Option<string> Eta = Value("--eta", "eta", "The share of vectors that count as good. Default 0.5.");
    public static readonly Option<string> Tau =
        Value("--tau", "tau", "The share of values that CBC chooses among. Default 0, or 0.5 for randomized-cbc.");
    public static readonly Option<string> Entries = Value("--entries", "count", "The number of entries in the table.");
    public static readonly Option<string> Threads =
        Value("--threads", "count", "The most threads. Default: all processors. No result depends on it.");
    public static readonly Option<string> Absolute =
        Value("--absolute-tolerance", "width", "Go on until the 95% interval has this half-width.");
    public static readonly Option<string> Relative =
        Value("--relative-tolerance", "share", "Go on until the half-width is this share of the value.");
    public static readonly Option<string> Budget = Value("--max-evaluations", "count", "The most evaluations to spend.");
    public static readonly Option<bool> Json = new("--json") { Description = "Print one JSON object." };

    public static Option[] Space => [D, Alpha, GammaDecay, Weights, OrderWeights, FactorialPower];

    public static Option[] Selection => [.. Space, MaxPoints, N, Seed, Candidates, Policy, Eta];

    /// <summary>The library's limit on an option's count, where no other option changes it.</summary>
    public static int Limit(Option option) =>
        option == D ? 100_000 : option == Candidates ? 1_000_000 : option == Entries ? 1 << 16 : option == MinPoints ? 1 << 26
            : int.MaxValue;

    public static Option<string> Value(string name, string placeholder, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = placeholder, Description = description };

    public static Option<string> Output(string description) => Value("--output", "path", description, "-o");

    public static Option<string> Method(string[] names) =>
        Value("--method", "name", $"{names[0]} (default), {string.Join(", ", names[1..])}.");

    public static Argument<string> LatticeFile() => new("file")
    {
        Description = "An LDData lattice or plattice file, LatNet Builder's output, or a list of components. --d and --n cut it.",
        Arity = ArgumentArity.ZeroOrOne,
    };
}
