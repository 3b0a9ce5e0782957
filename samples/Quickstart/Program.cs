// How long until the last of 20 tasks ends? Three ways at equal cost, and then to a tolerance. The maximum has kinks in
// all its variables, as simulations do, and no fit reproduces it.
using LatticeGen;

const int D = 20, Replications = 16;
var options = new IntegrationOptions { Replications = Replications, Seed = 1 };

// The tasks take up to 1, 1/2, ..., 1/20, in no special order.
// Between 1 / (k + 1) and 1 / k, all have ended by the time t with probability k! t^k.
double exact = 1, factorial = 1;
for (int k = 1; k <= D; k++)
{
    factorial *= k;
    exact -= factorial * (Math.Pow(1.0 / k, k + 1) - (k < D ? Math.Pow(1.0 / (k + 1), k + 1) : 0)) / (k + 1);
}

Console.WriteLine($"{"",-16} {"estimate",12} {"95% bar",9} {"true error",11} {"evaluations",12}");
Estimate byTable = Rules.Table.Integrate(LastEnd, options with { Periodization = Periodization.Tent });
Show("Monte Carlo", new MonteCarlo(D, n: (int)(byTable.Evaluations / Replications)).Integrate(LastEnd, options));
Show("embedded table", byTable);

// The one call. It needs no parameter but the number of variables.
Estimate learned = Integrator.Integrate(D, LastEnd, options with { MaxEvaluations = byTable.Evaluations });
Show("Integrator", learned);
Show("the same to 1e-4", Integrator.Integrate(D, LastEnd, new IntegrationOptions { RelativeTolerance = 1e-4, Seed = 1 }));
Console.WriteLine($"\nWhat it learned:\n{learned.Rule}");

void Show(string name, Estimate estimate)
{
    double error = Math.Abs(estimate.Value - exact);
    Console.WriteLine($"{name,-16} {estimate.Value,12:F8} {estimate.HalfWidth,9:0.0e+0} {error,11:0.0e+0} {estimate.Evaluations,12}");
    if (error > 3 * estimate.HalfWidth || estimate.Warnings != EstimateWarnings.None) Environment.ExitCode = 1;
}

static double LastEnd(ReadOnlySpan<double> x)
{
    double last = 0;
    for (int j = 0; j < x.Length; j++) last = Math.Max(last, x[j] / (1 + (7 * j + 2) % D));
    return last;
}

[RandomizedLatticeRule(d: 20, alpha: 1, gammaDecay: 1, M: 16384, seed: 42, Search = RuleSearch.ComponentByComponent)]
static partial class Rules;
