// Asian calls under Black and Scholes, fixed weekly for a year: prices and deltas in one pass.
// The geometric average has a closed form, which checks the run; the arithmetic one has none.
using LatticeGen;
using MathNet.Numerics.Distributions;

const int Steps = 52;
const double Spot = 100, Strike = 100, Rate = 0.05, Volatility = 0.2, Drift = Rate - Volatility * Volatility / 2;
double discount = Math.Exp(-Rate);

var options = new IntegrationOptions
{
    Measure = Measure.BrownianMotion(Steps, horizon: 1, PathConstruction.PrincipalComponents),
    Periodization = Periodization.Tent,
    DampedTails = 1,
    Seed = 1,
};
Estimate[] lattice = Paths.Table.Integrate(4, Payoffs, options);
Estimate[] plain = new MonteCarlo(Steps, (int)(lattice[0].Evaluations / options.Replications))
    .Integrate(4, Payoffs, options with { DampedTails = 0 });

// The logarithm of the geometric average is normal.
double mean = Math.Log(Spot) + Drift * (Steps + 1) / (2 * Steps);
double deviation = Volatility * Math.Sqrt((Steps + 1.0) * (2 * Steps + 1) / 6) / Steps;
double d2 = (mean - Math.Log(Strike)) / deviation;
double assetLeg = discount * Math.Exp(mean + deviation * deviation / 2) * Normal.CDF(0, 1, d2 + deviation);
double[] exact = [assetLeg - discount * Strike * Normal.CDF(0, 1, d2), assetLeg / Spot];

string[] names = ["geometric price", "geometric delta", "arithmetic price", "arithmetic delta"];
for (int c = 0; c < 4; c++)
{
    double gain = Math.Pow(plain[c].StandardError / lattice[c].StandardError, 2);
    Console.WriteLine(
        $"{names[c],-17} {lattice[c]}, variance {gain:F0} times below Monte Carlo's{(c < 2 ? $"; exact {exact[c]:F6}" : "")}");
}

return exact.Zip(lattice).All(pair => Math.Abs(pair.First - pair.Second.Value) < 5 * pair.Second.StandardError) ? 0 : 1;

void Payoffs(ReadOnlySpan<double> path, Span<double> values)
{
    double logSum = 0, sum = 0;
    for (int i = 0; i < Steps; i++)
    {
        double logReturn = Drift * (i + 1) / Steps + Volatility * path[i];
        logSum += logReturn;
        sum += Math.Exp(logReturn);
    }

    Call(Spot * Math.Exp(logSum / Steps), values[..2]);
    Call(Spot * sum / Steps, values[2..]);
}

// The discounted payoff, and its derivative in the spot along the path.
void Call(double average, Span<double> values)
{
    if (average > Strike) (values[0], values[1]) = (discount * (average - Strike), discount * average / Spot);
}

[RandomizedLatticeRule(d: 52, alpha: 1, gammaDecay: 1.5, M: 8192, seed: 42)]
static partial class Paths;
