// The mean of a function of 20 uniform variables, three ways at equal cost, and then to a tolerance.
using LatticeGen;

const int D = 20, Replications = 16;
var options = new IntegrationOptions { Replications = Replications, Seed = 1 };

// Each factor is j (e^(1/j) - 1), in a form that loses no digits.
double exact = Enumerable.Range(1, D).Aggregate(1.0, (product, j) => product * j * 2 * Math.Sinh(0.5 / j) * Math.Exp(0.5 / j));

Console.WriteLine($"{"",-16} {"estimate",16} {"95% bar",9} {"true error",11} {"evaluations",12}");
Estimate byTable = Rules.Table.Integrate(Growth, options with { Periodization = Periodization.Tent });
Show("Monte Carlo", new MonteCarlo(D, n: (int)(byTable.Evaluations / Replications)).Integrate(Growth, options));
Show("embedded table", byTable);

// The one call. It needs no parameter but the number of variables.
Estimate learned = Integrator.Integrate(D, Growth, options with { MaxEvaluations = byTable.Evaluations });
Show("Integrator", learned);
Show("the same to 1e-5", Integrator.Integrate(D, Growth, new IntegrationOptions { RelativeTolerance = 1e-5, Seed = 1 }));
Console.WriteLine($"\nWhat it learned:\n{learned.Rule}");

void Show(string name, Estimate estimate)
{
    double error = Math.Abs(estimate.Value - exact);
    Console.WriteLine($"{name,-16} {estimate.Value,16:F12} {estimate.HalfWidth,9:0.0e+0} {error,11:0.0e+0} {estimate.Evaluations,12}");
    if (error > 3 * estimate.HalfWidth || estimate.Warnings != EstimateWarnings.None) Environment.ExitCode = 1;
}

static double Growth(ReadOnlySpan<double> x)
{
    double sum = 0;
    for (int j = 0; j < x.Length; j++) sum += x[j] / (j + 1);
    return Math.Exp(sum);
}

[RandomizedLatticeRule(d: 20, alpha: 1, gammaDecay: 1, M: 16384, seed: 42, Search = RuleSearch.ComponentByComponent)]
static partial class Rules;
