// A call on the best of five shares has kinks in all its variables, which a lattice alone cannot smooth. So six contracts are
// learned once at thorough effort. The generator embeds that model, and it prices other strikes and volatilities with no training.
// To tune again, run "dotnet run -- tune" in this folder.
using LatticeGen;

const int Shares = 5;
const double Spot = 100, Rate = 0.05;
var options = new IntegrationOptions { Measure = Measure.Gaussian(Shares), Replications = 64, Seed = 1 };

if (args is ["tune"])
{
    (double Strike, double Volatility)[] contracts = [(90, 0.15), (105, 0.15), (120, 0.15), (90, 0.3), (110, 0.3), (130, 0.3)];
    TunedRule tuned = Integrator.Tune(Shares, contracts.Length, (z, values) =>
    {
        for (int k = 0; k < contracts.Length; k++) values[k] = Payoff(z, contracts[k].Strike, contracts[k].Volatility);
    }, options with { Effort = Effort.Thorough, MaxEvaluations = 32_768 });
    tuned.Save("BestOf.latticetuning");
    Console.WriteLine(tuned);
    return 0;
}

// A gain is a ratio of variances at equal cost.
var untuned = new FixedRule(new CbcRule(new KorobovSpace(Shares, 1, 0), BestOf.Table.MaxPoints) { Prime = PrimeChoice.Fixed }.Select(1, 0));
bool agree = true;
Console.WriteLine($"{"volatility",10} {"strike",6} {"price",9} {"95% bar",8} {"exact",9} {"gain over an untuned lattice",29}");
foreach (double volatility in new[] { 0.15, 0.2, 0.25, 0.3 })
{
    for (double strike = 90; strike <= 120; strike += 10)
    {
        Integrand payoff = z => Payoff(z, strike, volatility);
        Estimate price = BestOf.Table.Integrate(payoff, options);
        Estimate lattice = untuned.Integrate(payoff, options with { Periodization = Periodization.Tent });
        double exact = Exact(strike, volatility), gain = Math.Pow(lattice.StandardError / price.StandardError, 2);
        Console.WriteLine($"{volatility,10} {strike,6} {price.Value,9:F4} {price.HalfWidth,8:0.0e+0} {exact,9:F4} {gain,29:N0}");
        agree &= Math.Abs(price.Value - exact) < 3 * price.HalfWidth;
    }
}

return agree ? 0 : 1;

static double Payoff(ReadOnlySpan<double> z, double strike, double volatility)
{
    double best = double.NegativeInfinity;
    foreach (double score in z) best = Math.Max(best, score);
    return Math.Exp(-Rate) * Math.Max(Spot * Math.Exp(Rate - volatility * volatility / 2 + volatility * best) - strike, 0);
}

// The shares are independent, so the best one's score has a known density, which leaves an integral of one variable.
static double Exact(double strike, double volatility) => Enumerable.Range(-8000, 18_001).Select(i => 0.001 * i).Sum(z =>
    0.001 * Payoff([z], strike, volatility) * Shares * MathNet.Numerics.Distributions.Normal.PDF(0, 1, z)
    * Math.Pow(MathNet.Numerics.Distributions.Normal.CDF(0, 1, z), Shares - 1));

[TunedLatticeRule(d: 5, "BestOf.latticetuning")]
static partial class BestOf;
