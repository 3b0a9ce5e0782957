// An Asian call, fixed weekly for a year, is tuned once at the money. The generator embeds that tuning, and it prices a
// strip of strikes with no pilot and no search. To tune again, run "dotnet run -- tune" in this folder.
using LatticeGen;

const int Steps = 52;
const double Spot = 100, Rate = 0.05, Volatility = 0.2, Drift = Rate - Volatility * Volatility / 2;
var options = new IntegrationOptions { Measure = Measure.BrownianMotion(Steps, horizon: 1), Replications = 16, Seed = 1 };

if (args is ["tune"])
{
    TunedRule tuned = Integrator.Tune(Steps, path => Payoff(path, strike: 100), options with { MaxEvaluations = 65_536 });
    tuned.Save("Asian.latticetuning");
    Console.WriteLine(tuned);
    return 0;
}

// A gain is a ratio of variances at equal cost.
var untuned = new FixedRule(new CbcRule(new KorobovSpace(Steps, 1, 1), Asian.Table.MaxPoints) { Prime = PrimeChoice.Fixed }.Select(1, 0));
var monteCarlo = new MonteCarlo(Steps, Asian.Table.MaxPoints);
bool agree = true;
Console.WriteLine($"{"strike",6} {"price",10} {"95% bar",8} {"gain over Monte Carlo",22} {"over an untuned lattice",24}");
for (double strike = 80; strike <= 120; strike += 5)
{
    Integrand payoff = path => Payoff(path, strike);
    Estimate price = Asian.Table.Integrate(payoff, options);
    Estimate plain = monteCarlo.Integrate(payoff, options);
    Estimate lattice = untuned.Integrate(payoff, options with { Periodization = Periodization.Tent });
    Console.WriteLine($"{strike,6} {price.Value,10:F5} {price.HalfWidth,8:0.0e+0} {GainOver(plain),22:N0} {GainOver(lattice),24:N1}");
    agree &= Math.Abs(price.Value - lattice.Value) < 3 * double.Hypot(price.HalfWidth, lattice.HalfWidth);

    double GainOver(Estimate other) => Math.Pow(other.StandardError / price.StandardError, 2);
}

return agree ? 0 : 1;

static double Payoff(ReadOnlySpan<double> path, double strike)
{
    double sum = 0;
    for (int i = 0; i < Steps; i++) sum += Math.Exp(Drift * (i + 1) / Steps + Volatility * path[i]);
    return Math.Exp(-Rate) * Math.Max(Spot * sum / Steps - strike, 0);
}

[TunedLatticeRule(d: 52, "Asian.latticetuning")]
static partial class Asian;
