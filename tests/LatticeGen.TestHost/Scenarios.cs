using System.Runtime.InteropServices;
using LatticeGen.Mpi;

namespace LatticeGen.TestHost;

/// <summary>Runs that are shared among processes. Every rank reports one line.</summary>
public static class Scenarios
{
    private static readonly OnlineRule Rule = new(new RuleSpec(d: 6, alpha: 1, gammaDecay: 2, M: 1024));
    private static readonly IntegrationOptions Usual = new() { Seed = 5, Replications = 2, Periodization = Periodization.Tent };

    private static int[]? Absent { get; set; }

    /// <summary>A scalar run, a vector run on two threads, and a run to a tolerance, with all their digits.</summary>
    public static string Results(IProcessGroup? group)
    {
        IntegrationOptions options = Usual with { Processes = group };
        return Digits([
            Rule.Integrate(Function, options),
            .. Rule.Integrate(2, (x, values) => (values[0], values[1]) = (x[0] * x[5], Function(x)), options with { MaxThreads = 2 }),
            Rule.Integrate(Function, options with { Replications = 4, RelativeTolerance = 1e-6 }),
        ]);
    }

    /// <summary>A run in several stages that keeps a checkpoint after every round.</summary>
    public static string Resumable(IProcessGroup? group, string? path, Action onEvaluation)
    {
        IntegrationOptions options = Usual with
        {
            Processes = group,
            RelativeTolerance = 1e-6,
            Replications = 4,
            CheckpointPath = path,
            CheckpointInterval = TimeSpan.FromMilliseconds(10),
        };
        return Digits([Rule.Integrate(Watched(Function, onEvaluation), options)]);
    }

    /// <summary>The integrator to a tolerance that takes several pilots, with all its digits and its tuning.</summary>
    public static string Tuned(IntegrationOptions options, Action onEvaluation)
    {
        Estimate estimate = Integrator.Integrate(6, Watched(Kinked, onEvaluation), options with { Seed = 5, RelativeTolerance = 1e-4 });
        return $"{Digits([estimate])} {estimate.Rule!.ToString().ReplaceLineEndings("; ")}";
    }

    /// <summary>A quantile whose strata come from networks that the ranks train, and a far one.</summary>
    public static string Distribution(IProcessGroup? group)
    {
        var options = new IntegrationOptions { Seed = 5, MaxEvaluations = 600, Processes = group };
        return Digits([Uncertainty.Propagate(6, Kinked, options).Quantile(0.9), Uncertainty.Quantile(6, Kinked, 0.9999, options)]);
    }

    public static double Kinked(ReadOnlySpan<double> x) => Math.Max(x[0] + x[1], x[2] + x[3] * x[5]);

    internal static void Run(string name, string[] args)
    {
        if (name == "hosted") Hosted(args[0], Results);
        else if (name == "hosted-await") Hosted(args[0], OnAnotherThread);
        else if (name == "await") Report.Write(OnAnotherThread(MpiWorld.Join()));
        else if (name == "resumable") Resume(null, args);
        else if (name == "load") Report.Write(TunedRule.Load(args[0]).ToString());
        else if (name == "wide") Report.Write(Wide());
        else Shared(name, args);
    }

    private static void Shared(string name, string[] args)
    {
        using MpiWorld world = MpiWorld.Join();
        IntegrationOptions options = Usual with { Processes = world };
        bool last = world.Rank == world.Size - 1;
        if (name == "leave" && last) return;
        if (name == "resumable-mpi")
        {
            Resume(world, args);
            return;
        }

        Report.Write(name switch
        {
            "unseeded" => Digits([Rule.Integrate(Function, options with { Seed = null })]),
            "throw" => Digits([Rule.Integrate(x => last ? throw new InvalidOperationException("solver diverged") : 1, options)]),
            "null" => Digits([Rule.Integrate(x => last ? Absent!.Length : 1, options)]),
            "divide" => Digits([Rule.Integrate(x => 1 / (last ? (int)x[0] : 1), options)]),
            "nan" => Digits([Rule.Integrate(x => last ? double.NaN : 1, options)]),
            "disagree" => Digits([Rule.Integrate(Function, options with { Replications = last ? 3 : 2 })]),
            "tuned" => Tuned(new() { Processes = world }, () => { }),
            "distribution" => Distribution(world),
            _ => Results(world),
        });
    }

    // A rare event in many variables, which takes the largest search. It is stopped once the pilot is surely over.
    private static string Wide()
    {
        using var source = new CancellationTokenSource();
        long calls = 0;
        try
        {
            return Integrator.Integrate(1000, z =>
            {
                if (++calls > 200_000) source.Cancel();
                return Math.Max(z[0] + z[1] * z[999] - 4, 0);
            }, new() { Seed = 1, Measure = Measure.Gaussian(1000), MaxEvaluations = 1_000_000 }, source.Token).ToString();
        }
        catch (OperationCanceledException)
        {
            return "planned";
        }
    }

    // Given a number of evaluations, it stalls after that many and says so, for the test to kill it.
    private static void Resume(IProcessGroup? group, string[] args)
    {
        int calls = 0, stallAt = args.Length > 1 ? int.Parse(args[1], null) : -1;
        string result = Resumable(group, args[0], () =>
        {
            if (stallAt > 0 && calls % 256 == 0) Thread.Sleep(5);
            if (++calls != stallAt) return;
            Console.WriteLine("stalled");
            Thread.Sleep(TimeSpan.FromMinutes(2));
        });
        Report.Write($"{result} after {calls}");
    }

    // A host program that starts and ends MPI itself.
    private static unsafe void Hosted(string libraryName, Func<MpiWorld, string> work)
    {
        nint library = NativeLibrary.Load(libraryName);
        ((delegate* unmanaged<void*, void*, int>)NativeLibrary.GetExport(library, "MPI_Init"))(null, null);
        string result;
        using (MpiWorld world = MpiWorld.Join()) result = work(world);
        int ended;
        ((delegate* unmanaged<int*, int>)NativeLibrary.GetExport(library, "MPI_Finalized"))(&ended);
        Report.Write(ended == 0 ? result : "MPI was ended behind the host's back");
        ((delegate* unmanaged<int>)NativeLibrary.GetExport(library, "MPI_Finalize"))();
    }

    // As a program does that awaits something after it has joined.
    private static string OnAnotherThread(MpiWorld world) => Task.Factory.StartNew(() =>
    {
        string results = Results(world);
        world.Dispose();
        return results;
    }, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).GetAwaiter().GetResult();

    private static Integrand Watched(Integrand integrand, Action onEvaluation) => x =>
    {
        onEvaluation();
        return integrand(x);
    };

    private static double Function(ReadOnlySpan<double> x) => 1 / (1 + x[0] + x[1] / 4 + x[5] / 36);

    private static string Digits(Estimate[] estimates) =>
        string.Join(";", estimates.Select(e => FormattableString.Invariant($"{e.Value:R},{e.StandardError:R},{e.Evaluations},{e.Seed}")));
}
