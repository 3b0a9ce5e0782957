// A hanger fails if any of its three parts does. Its failure regions are learned once, the generator embeds that tuning,
// and it then rates the hanger under several loads with no pilot. To tune again, run "dotnet run -- tune" in this folder.
using LatticeGen;
using MathNet.Numerics.Distributions;

const double DesignLoad = 100;

// The variables are normal scores: the load, and the strengths of the rod, the pin and the weld.
var options = new IntegrationOptions { Measure = Measure.Gaussian(4), Replications = 16, Seed = 1 };
(double Median, double Spread)[] strengths = [(205, 0.10), (255, 0.17), (320, 0.23)];

if (args is ["tune"])
{
    TunedRule tuned = Reliability.Tune(4, z => Margin(z, DesignLoad), options with { MaxEvaluations = 16_384 });
    tuned.Save("Hanger.latticetuning");
    Console.WriteLine(tuned);
    return 0;
}

Console.WriteLine($"Modes of failure at a load of {DesignLoad}:\n  {string.Join("\n  ", Hanger.Table.Regions)}\n");
Console.WriteLine($"{"load",4} {"probability",12} {"95% bar",8} {"exact",11} {"index",6} {"gain over Monte Carlo",22}");
bool agree = true;
for (double load = 90; load <= 110; load += 5)
{
    Estimate p = Hanger.Table.Integrate(z => Margin(z, load) <= 0 ? 1 : 0, options);
    double exact = Exact(load), gain = exact * (1 - exact) / p.Evaluations / (p.StandardError * p.StandardError);
    Console.WriteLine(
        $"{load,4} {p.Value,12:0.000e+0} {p.HalfWidth / p.Value,8:0.0%} {exact,11:0.000e+0} {Reliability.Index(p.Value),6:F2} {gain,22:N0}");
    agree &= Math.Abs(p.Value - exact) < 3 * p.HalfWidth && p.Warnings == EstimateWarnings.None;
}

return agree ? 0 : 1;

double Margin(ReadOnlySpan<double> z, double load)
{
    double weakest = double.PositiveInfinity;
    for (int k = 0; k < strengths.Length; k++) weakest = Math.Min(weakest, strengths[k].Median * Math.Exp(strengths[k].Spread * z[1 + k]));
    return weakest - Force(z[0], load);
}

// Given the force, the parts fail independently, which leaves a smooth integral of one variable.
double Exact(double load) => Enumerable.Range(-1000, 2001).Select(i => 0.01 * i).Sum(z =>
    0.01 * Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI)
    * (1 - strengths.Aggregate(1.0, (holds, part) => holds * Normal.CDF(0, 1, Math.Log(part.Median / Force(z, load)) / part.Spread))));

static double Force(double z, double load) => load * Math.Exp(0.12 * z);

[TunedLatticeRule(d: 4, "Hanger.latticetuning")]
static partial class Hanger;
