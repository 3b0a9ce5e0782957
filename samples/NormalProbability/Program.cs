// P(X_1 < 0, ..., X_10 < 0) for normal variables with all correlations 1/2, which is exactly 1/11.
// Genz's conditioning turns the indicator into a smooth function of nine uniforms.
using LatticeGen;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

const int D = 10;
const double Exact = 1.0 / (D + 1);
double[][] cholesky = Matrix<double>.Build.Dense(D, D, (i, j) => i == j ? 1 : 0.5).Cholesky().Factor.ToRowArrays();

var options = new IntegrationOptions { Periodization = Periodization.Tent, Seed = 1 };
var rule = new OnlineRule(new RuleSpec(d: D - 1, alpha: 1, gammaDecay: 1, M: 1024));
Estimate lattice = rule.Integrate(Conditioned, options with { RelativeTolerance = 1e-4 });
Estimate plain = new MonteCarlo(D - 1, (int)(lattice.Evaluations / options.Replications)).Integrate(Conditioned, options);

Console.WriteLine($"probability {lattice}; exact {Exact:F8}");
Console.WriteLine($"M grew to {lattice.MaxPoints}; variance {Math.Pow(plain.StandardError / lattice.StandardError, 2):F0} times below Monte Carlo's");
return lattice.Converged && Math.Abs(lattice.Value - Exact) < 5 * lattice.StandardError ? 0 : 1;

double Conditioned(ReadOnlySpan<double> u)
{
    Span<double> y = stackalloc double[D];
    double probability = 1;
    for (int i = 0; i < D; i++)
    {
        double mean = 0;
        for (int j = 0; j < i; j++) mean += cholesky[i][j] * y[j];
        double below = Normal.CDF(mean, cholesky[i][i], 0);
        probability *= below;
        if (i < u.Length) y[i] = StandardNormal.InverseCdf(u[i] * below);
    }

    return probability;
}
