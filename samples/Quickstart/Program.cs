// The paper's f2 in 20 dimensions, whose integral is 1, three ways at equal cost.
using System.Diagnostics;
using LatticeGen;

double[] weights = [.. Enumerable.Range(1, 20).Select(j => Math.Pow(j, -4))];
var options = new IntegrationOptions { Replications = 16, Seed = 1 };

Console.WriteLine($"{"",-12} {"estimate",16} {"95% bar",9} {"true error",11} {"evaluations",12} {"time",9}");
Estimate byTable = Run("table", Rules.Table);
Run("online", new OnlineRule(new RuleSpec(d: 20, alpha: 2, gammaDecay: 3, M: 16384)));
Run("Monte Carlo", new MonteCarlo(d: 20, n: (int)(byTable.Evaluations / options.Replications)));

Estimate Run(string name, PointSource source)
{
    source.Integrate(F2, options); // once untimed, so that the time is not the JIT compiler's
    var clock = Stopwatch.StartNew();
    Estimate estimate = source.Integrate(F2, options);
    Console.WriteLine($"{name,-12} {estimate.Value,16:F12} {estimate.HalfWidth,9:0.0e+0} {Math.Abs(estimate.Value - 1),11:0.0e+0} {estimate.Evaluations,12} {clock.Elapsed.TotalMilliseconds,6:F1} ms");
    if (Math.Abs(estimate.Value - 1) > 5 * estimate.StandardError) Environment.ExitCode = 1;
    return estimate;
}

// f2 is periodic. For a function that is not, add Periodization = Periodization.Tent to the options.
double F2(ReadOnlySpan<double> x)
{
    double product = 1;
    for (int j = 0; j < x.Length; j++) product *= 1 + weights[j] * (30 * x[j] * x[j] * (1 - x[j]) * (1 - x[j]) - 1);
    return product;
}

[RandomizedLatticeRule(d: 20, alpha: 2, gammaDecay: 3, M: 16384, seed: 42)]
static partial class Rules;
