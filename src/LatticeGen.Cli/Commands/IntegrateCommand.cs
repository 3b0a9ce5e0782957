using System.CommandLine;
using System.Text.Json.Nodes;

namespace LatticeGen.Cli;

internal sealed class IntegrateCommand : ToolCommand
{
    private const string Auto = "auto", Tuned = "tuned";

    private static readonly string[] Methods = [.. RuleOptions.SelectMethods, RuleOptions.Sequence, "median", "monte-carlo", Auto];
    private static readonly string[] Transforms = ["none", "tent", "korobov", "sidi"];

    private static readonly Option<string> Function = Flags.Value("--function", "name", string.Join(", ", TestFunction.Names) + ".");
    private static readonly Option<string> Method = Flags.Method(Methods);
    private static readonly Option<string> Replications =
        Flags.Value("--replications", "count", "The number of independent replications. Default 32, or 16 for auto.");
    private static readonly Option<string> Transform = Flags.Value(
        "--periodization", "name", "none, tent, korobov (order 2) or sidi (order 2). Default: tent where the function is not periodic.");

    private static readonly Option<string> Output = Flags.Output("With --method auto: save the tuning as a .latticetuning file.");

    private readonly Argument<string> file = Flags.LatticeFile();

    public IntegrateCommand()
        : base(
            "integrate",
            "Integrate one of the paper's functions or a Genz family. --method auto needs only --d. "
                + "--entries uses a table, and a file its lattice or tuning.",
            "--function corner-peak --d 10 --method auto --relative-tolerance 1e-4 --seed 1",
            [
                Function, .. Flags.Selection, Flags.Z, Method, Flags.Tau, Flags.Entries, Flags.MinPoints,
                Replications, Transform, Flags.Absolute, Flags.Relative, Flags.Budget, Flags.Threads, Output,
            ]) =>
                Arguments.Add(file);

    public override void Execute(Invocation call)
    {
        if (call.Text(Function) is null) throw new UsageException($"--function is needed: one of {string.Join(", ", TestFunction.Names)}.");
        string name = call.Choice(Function, TestFunction.Names);
        string? output = call.OutputPath(Output);
        PointSource? source = Source(call);
        int d = source?.Dimension ?? SpaceOptions.Dimension(call);
        if (source is null && d is < 1 or > 100_000) throw new UsageException($"--d must lie in [1, 100000], but is {d}.");
        TestFunction function = TestFunction.Named(name, d);
        string usual = source is null or TunedRule ? Tuned : function.IsPeriodic ? "none" : "tent";
        string transform = call.Text(Transform) is null ? usual : call.Choice(Transform, Transforms);
        if (usual == Tuned && transform == "none")
            throw new UsageException("--periodization none cannot be used with a tuning. Leave it out.");
        Estimate estimate = ProgressBar.While("Integrating", progress =>
        {
            IntegrationOptions options = OptionsOf(call, transform, progress);
            return source?.Integrate(function.Integrand, options, call.Cancellation)
                ?? Integrator.Integrate(d, function.Integrand, options, call.Cancellation);
        });

        Print(call, name, function, transform, estimate, d);
        if (output is not null) estimate.Rule!.Save(output);
    }

    private static IntegrationOptions OptionsOf(Invocation call, string transform, IProgress<double> progress)
    {
        var options = new IntegrationOptions
        {
            Seed = call.Seed,
            Periodization = transform switch
            {
                "tent" => Periodization.Tent,
                "korobov" => Periodization.Korobov(2),
                "sidi" => Periodization.Sidi(2),
                _ => null,
            },
            AbsoluteTolerance = call.Real(Flags.Absolute),
            RelativeTolerance = call.Real(Flags.Relative),
            MaxEvaluations = call.Whole(Flags.Budget),
            MaxThreads = call.Size(Flags.Threads) ?? Environment.ProcessorCount,
            Progress = new Callback<IntegrationProgress>(state => progress.Report((double)state.Evaluations / state.PlannedEvaluations)),
        };
        return call.Size(Replications) is int count ? options with { Replications = count } : options;
    }

    private static void Print(Invocation call, string name, TestFunction function, string transform, Estimate estimate, int d)
    {
        var report = new JsonObject
        {
            ["function"] = name,
            ["d"] = d,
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
        };
        string[] warnings = [.. estimate.Warnings.Explain()], learned = estimate.Rule?.ToString().Split(Environment.NewLine) ?? [];
        if (call.Json) report["warnings"] = Report.List(warnings, line => line);
        if (call.Json && learned.Length > 0) report["learned"] = Report.List(learned, line => line);
        Report.Print(call, report);
        if (call.Json) return;
        if (learned.Length > 0) call.Output.WriteLine();
        foreach (string line in learned.Concat(warnings.Select(line => "warning " + line))) call.Output.WriteLine(line);
    }

    // Null for the integrator.
    private PointSource? Source(Invocation call)
    {
        Option<string>[] ofSelection = [.. RuleOptions.OfBestOfR, .. RuleOptions.OfSpace, Flags.Tau, Flags.Entries];
        string method = call.Choice(Method, Methods);
        if (method != RuleOptions.Sequence) call.Refuse("without --method sequence", Flags.MinPoints);
        if (method != Auto) call.Refuse("without --method auto", Output);
        if (call.Path(file) is string path && path.EndsWith(".latticetuning", StringComparison.OrdinalIgnoreCase))
        {
            call.Refuse("with a tuning", [.. ofSelection, Flags.MaxPoints, Flags.N, Flags.Z, Flags.D, Method, Transform]);
            return TunedRule.Load(path, call.Cancellation);
        }

        if (RuleOptions.Given(call, file) is { } lattice)
        {
            call.Refuse("with a given lattice", [.. ofSelection, Flags.MaxPoints]);
            if (method == RuleOptions.Sequence && lattice is Lattice vector) return new LatticeSequence(vector, call.Size(Flags.MinPoints));
            call.Refuse("with a given lattice", Method);
            return lattice is Lattice ordinary ? new FixedRule(ordinary) : new FixedPolynomialRule((PolynomialLattice)lattice);
        }

        if (method == Auto)
        {
            call.Refuse("with --method auto", [.. ofSelection, Flags.MaxPoints, Flags.N]);
            return null;
        }

        if (method == RuleOptions.Sequence) return RuleOptions.Construct(call, SpaceOptions.Korobov(call));
        if (!RuleOptions.SelectMethods.Contains(method))
        {
            call.Refuse("with --method " + method, method == "median" ? [.. ofSelection, Flags.N] : ofSelection);
            (int d, int points) = (SpaceOptions.Dimension(call), RuleOptions.Points(call, method));
            return method == "median" ? new MedianRule(d, points) : new MonteCarlo(d, points);
        }

        return call.Text(Flags.Entries) is null
            ? RuleOptions.Online(call, method).Source
            : ProgressBar.While("Selecting", progress => RuleOptions.Table(call, RuleOptions.Spec(call, method), progress));
    }
}
