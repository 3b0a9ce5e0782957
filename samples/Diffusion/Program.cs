// Steady diffusion in a rod: -(a u')' = 1 with u(0) = 0 and no flux at 1, where log a is a Gaussian field of
// 200 modes. The quantity is the mean of u(1), by finite volumes. In each cell 1/a is lognormal, so the
// discrete problem has an exact mean to check against.
using LatticeGen;

const int Modes = 200, Cells = 128;
double[] midpoints = [.. Enumerable.Range(0, Cells).Select(i => (i + 0.5) / Cells)];
double[][] modes = [.. midpoints.Select(x => Enumerable.Range(1, Modes).Select(j => 0.5 * Math.Sin(j * Math.PI * x) / (j * j)).ToArray())];

// The lattice serves the 100 strongest modes, and independent uniforms the rest. The solution grows with the first.
var options = new IntegrationOptions { Measure = Measure.Gaussian(Modes), Seed = 1, MaxThreads = 2 };
Estimate lattice = Field.Table.PadTo(Modes).Integrate(Solve, options with { Periodization = Periodization.Tent, DampedTails = 1 });
Estimate plain = new MonteCarlo(Modes, (int)(lattice.Evaluations / options.Replications)).Integrate(Solve, options);

double exact = midpoints.Select((x, i) => (1 - x) / Cells * Math.Exp(modes[i].Sum(mode => mode * mode) / 2)).Sum();
Console.WriteLine($"mean of u(1) {lattice}; exact {exact:F7}");
Console.WriteLine($"variance {Math.Pow(plain.StandardError / lattice.StandardError, 2):F0} times below Monte Carlo's");
return Math.Abs(lattice.Value - exact) < 5 * lattice.StandardError ? 0 : 1;

// The flux through a cell is all the source to its right, so u builds up from the left.
double Solve(ReadOnlySpan<double> y)
{
    double u = 0;
    for (int i = 0; i < Cells; i++)
    {
        double logA = 0;
        double[] mode = modes[i];
        for (int j = 0; j < y.Length; j++) logA += mode[j] * y[j];
        u += (1 - midpoints[i]) / Cells / Math.Exp(logA);
    }

    return u;
}

[RandomizedLatticeRule(d: 100, alpha: 1, gammaDecay: 2, M: 4096, seed: 42)]
static partial class Field;
