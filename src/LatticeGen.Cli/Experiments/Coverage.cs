using MathNet.Numerics.Statistics;

namespace LatticeGen.Cli;

/// <summary>The shares of runs whose 95% interval held the true integral, and that met their tolerance.</summary>
internal sealed record CoverageCell(string Function, int D, string Mode, double Covered, double Converged);

/// <summary>How honest the error bars are on the Genz families: alpha = 1, gammaDecay = 1, M = 1024, the tent, default options.</summary>
internal static class Coverage
{
    private static readonly string[] Modes = ["tableFixed", "onlineFixed", "tableToTolerance", "onlineToTolerance"];

    public static CoverageCell[] Run(long seed, int runs, int[] dimensions, IProgress<double>? progress, CancellationToken cancellation) =>
        Cases.Run(
            [.. from d in dimensions from name in Genz.Names from mode in Modes select (name, d, mode)],
            cell => Run(cell.name, cell.d, cell.mode, seed, runs, cancellation), progress, cancellation);

    private static CoverageCell Run(string name, int d, string mode, long seed, int runs, CancellationToken cancellation)
    {
        var spec = new RuleSpec(d, alpha: 1, gammaDecay: 1, M: 1024);
        RuleSource source = mode.StartsWith("table", StringComparison.Ordinal)
            ? LatticeTable.Create(spec, seed, cancellationToken: cancellation)
            : new OnlineRule(spec);
        TestFunction function = Genz.Named(name, d);
        var options = new IntegrationOptions { Periodization = Periodization.Tent };

        // A third of the usual fixed-size half-width, found with seeds of its own, makes a run take several steps.
        if (mode.EndsWith("Tolerance", StringComparison.Ordinal))
            options = options with { AbsoluteTolerance = Estimates(-9, 9).Select(e => e.HalfWidth).Median() / 3 };
        Estimate[] estimates = Estimates(0, runs);
        return new(name, d, mode, Share(e => Math.Abs(e.Value - function.Integral) <= e.HalfWidth), Share(e => e.Converged));

        Estimate[] Estimates(int first, int count) =>
            [.. Enumerable.Range(first, count).Select(
                run => source.Integrate(function.Integrand, options with { Seed = unchecked((seed << 32) + run) }, cancellation))];
        double Share(Func<Estimate, bool> holds) => (double)estimates.Count(holds) / runs;
    }
}
