using System.CommandLine;

namespace LatticeGen.Cli;

internal sealed class IntegrateCommand : ToolCommand
{
    private static readonly string[] Methods = [.. RuleOptions.SelectMethods, RuleOptions.Sequence, "median", "monte-carlo"];

    private static readonly Option<string> Function = Flags.Value("--function", "name", string.Join(", ", TestFunction.Names) + ".");
    private static readonly Option<string> Method = Flags.Method(Methods);
    private static readonly Option<string> Replications = Flags.Value("--replications", "count", "The number of independent replications. Default 32.");
    private static readonly Option<string> Transform = Flags.Value("--periodization", "name", "none, tent, korobov (order 2) or sidi (order 2). Default: tent where the function is not periodic.");
    private static readonly Option<string> Absolute = Flags.Value("--absolute-tolerance", "width", "Go on until the 95% interval has this half-width.");
    private static readonly Option<string> Relative = Flags.Value("--relative-tolerance", "share", "Go on until the half-width is this share of the value.");
    private static readonly Option<string> Budget = Flags.Value("--max-evaluations", "count", "The most evaluations to spend.");

    private readonly Argument<string> file = Flags.LatticeFile();

    public IntegrateCommand()
        : base(
            "integrate",
            "Integrate one of the paper's functions or a Genz family. --entries uses a table, and a file its lattice.",
            "--function f2 --d 20 --max-points 2^13 --policy stable --replications 16 --seed 1",
            [Function, .. Flags.Selection, Flags.Z, Method, Flags.Tau, Flags.Entries, Flags.MinPoints, Replications, Transform, Absolute, Relative, Budget, Flags.Threads]) =>
        Arguments.Add(file);

    public override void Execute(Invocation call)
    {
        if (call.Text(Function) is null) throw new UsageException($"--function is needed: one of {string.Join(", ", TestFunction.Names)}.");
        string name = call.Choice(Function, TestFunction.Names);
        PointSource source = Source(call);
        TestFunction function = TestFunction.Named(name, source.Dimension);
        string transform = call.Choice(Transform, function.IsPeriodic ? ["none", "tent", "korobov", "sidi"] : ["tent", "none", "korobov", "sidi"]);
        Estimate estimate = ProgressBar.While("Integrating", progress => source.Integrate(function.Integrand, new()
        {
            Replications = call.Size(Replications) ?? new IntegrationOptions().Replications,
            Seed = call.Seed,
            Periodization = transform switch { "tent" => Periodization.Tent, "korobov" => Periodization.Korobov(2), "sidi" => Periodization.Sidi(2), _ => null },
            AbsoluteTolerance = call.Real(Absolute),
            RelativeTolerance = call.Real(Relative),
            MaxEvaluations = call.Whole(Budget),
            MaxThreads = call.Size(Flags.Threads) ?? Environment.ProcessorCount,
            Progress = new Callback<IntegrationProgress>(state => progress.Report((double)state.Evaluations / state.PlannedEvaluations)),
        }, call.Cancellation));

        Report.Print(call, new()
        {
            ["function"] = name,
            ["d"] = source.Dimension,
            ["periodization"] = transform,
            ["value"] = estimate.Value,
            ["standardError"] = Report.Finite(estimate.StandardError),
            ["confidenceLevel"] = estimate.ConfidenceLevel,
            ["halfWidth"] = Report.Finite(estimate.HalfWidth),
            ["exact"] = function.Integral,
            ["trueError"] = estimate.Value - function.Integral,
            ["replications"] = estimate.Replications,
            ["maxPoints"] = estimate.MaxPoints,
            ["evaluations"] = estimate.Evaluations,
            ["converged"] = estimate.Converged,
            ["seed"] = estimate.Seed,
        });
    }

    private PointSource Source(Invocation call)
    {
        Option<string>[] ofSelection = [.. RuleOptions.OfBestOfR, .. RuleOptions.OfSpace, Flags.Tau, Flags.Entries];
        string method = call.Choice(Method, Methods);
        if (method != RuleOptions.Sequence) call.Refuse("without --method sequence", Flags.MinPoints);
        if (RuleOptions.Given(call, file) is { } lattice)
        {
            call.Refuse("with a given lattice", [.. ofSelection, Flags.MaxPoints]);
            if (method == RuleOptions.Sequence && lattice is Lattice vector) return new LatticeSequence(vector, call.Size(Flags.MinPoints));
            call.Refuse("with a given lattice", Method);
            return lattice is Lattice ordinary ? new FixedRule(ordinary) : new FixedPolynomialRule((PolynomialLattice)lattice);
        }

        if (method == RuleOptions.Sequence) return RuleOptions.Construct(call, SpaceOptions.Korobov(call));
        if (!RuleOptions.SelectMethods.Contains(method))
        {
            call.Refuse("with --method " + method, method == "median" ? [.. ofSelection, Flags.N] : ofSelection);
            (int d, int points) = (SpaceOptions.Dimension(call), RuleOptions.Points(call));
            return method == "median" ? new MedianRule(d, points) : new MonteCarlo(d, points);
        }

        return call.Text(Flags.Entries) is null
            ? RuleOptions.Online(call, method).Source
            : ProgressBar.While("Selecting", progress => RuleOptions.Table(call, RuleOptions.Spec(call, method), progress));
    }
}
