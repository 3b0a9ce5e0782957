using static System.Math;
using static LatticeGen.Benchmarks.Formulas;

namespace LatticeGen.Benchmarks;

internal static partial class FieldProblems
{
    private static readonly double[] Centres = [.23, .39, .74];

    // Three exponential peaks on the diagonal of the cube.
    private static double ThreePeaks(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (double centre in Centres)
            sum += Exp(-50 * Sqrt(Sq(x[0] - centre) + Sq(x[1] - centre) + Sq(x[2] - centre) + Sq(x[3] - centre)));
        return sum;
    }

    // The evidence of two Gaussian shells under a uniform prior.
    private static double Shells(ReadOnlySpan<double> u)
    {
        double first = On(u[0], -6, 6), rest = 0;
        for (int j = 1; j < 5; j++) rest += Sq(On(u[j], -6, 6));
        return Density(Sqrt(Sq(first - 3.5) + rest) - 2, .1) + Density(Sqrt(Sq(first + 3.5) + rest) - 2, .1);
    }

    private static readonly double[] Returns =
    [
        -.32, .41, .12, -.55, .27, -.08, .63, -.44, .19, -.91, 1.24, -1.67, .58, 1.92, -1.13,
        -.36, 1.41, -.87, .22, .74, -.61, .15, -.29, .48, .06, -.37, .53, -.18, .31, -.24,
    ];

    // The likelihood of 30 made-up returns whose log-volatility is AR(1).
    private static double VolatilityLikelihood(ReadOnlySpan<double> z)
    {
        const double Phi = .975, Sigma = .16, Beta = .65;
        double h = 0, log = 0;
        for (int t = 0; t < 30; t++)
        {
            h = t == 0 ? Sigma / Sqrt(1 - Phi * Phi) * z[0] : Phi * h + Sigma * z[t];
            log -= (Log(2 * PI * Beta * Beta) + h + Sq(Returns[t] / Beta) * Exp(-h)) / 2;
        }

        return Exp(log);
    }

    private static readonly double[] TrialMeans = [1000, .1, 5.2, 400, .7, .3, 3, .25, -.1, .5, 1500, .08, 6.1, .8, .3, 3, .2, -.1, .5];
    private static readonly double[] TrialDeviations = [1, .02, 1, 200, .1, .1, .5, .1, .02, .2, 1, .02, 1, .1, .05, 1, .05, .02, .2];

    // The value in pounds of perfect information on two drugs, with independent inputs.
    private static double ValueOfInformation(ReadOnlySpan<double> z)
    {
        Span<double> x = stackalloc double[19];
        for (int j = 0; j < 19; j++) x[j] = TrialMeans[j] + TrialDeviations[j] * z[j];
        double old = 1e4 * (x[4] * x[5] * x[6] + x[7] * x[8] * x[9]) - x[0] - x[1] * x[2] * x[3];
        double chosen = 1e4 * (x[13] * x[14] * x[15] + x[16] * x[17] * x[18]) - x[10] - x[11] * x[12] * x[3];
        return Max(old, chosen) - chosen;
    }
}
