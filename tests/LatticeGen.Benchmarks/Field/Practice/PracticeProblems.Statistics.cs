using static System.Math;
using static LatticeGen.Benchmarks.Formulas;

namespace LatticeGen.Benchmarks;

internal static partial class PracticeProblems
{
    // The evidence for three unknown means of a normal mixture, from nine observations. Swapping the labels gives six peaks.
    private static TestProblem MixtureMeans(Constants c)
    {
        double sigma = c.Between(.35, .6);
        double[] truth = [c.Between(-3.8, -2.4), c.Between(-.6, .6), c.Between(2.4, 3.8)];
        double[] data = Table(9, i => truth[i % 3] + sigma * c.Normal());
        return new("mixture-means", 3, false, u =>
        {
            double first = On(u[0], -6, 6), second = On(u[1], -6, 6), third = On(u[2], -6, 6), likelihood = 1;
            foreach (double y in data)
                likelihood *= .4 * Density(y - first, sigma) + .35 * Density(y - second, sigma) + .25 * Density(y - third, sigma);
            return likelihood;
        });
    }

    // The partition function of a molecule over its torsion angles, with a few harmonic wells of unlike depths and shapes.
    private static TestProblem Conformers(Constants c)
    {
        int angles = c.Whole(4, 6), wells = c.Whole(3, 5);
        double[] centres = c.Between(-PI, PI, wells * angles), widths = c.Between(.18, .4, wells * angles);
        double[] energies = c.Between(0, 2, wells), couplings = c.Between(-.6, .6, wells);
        return new("conformers", angles, false, u =>
        {
            double sum = 0;
            for (int well = 0; well < wells; well++)
            {
                double energy = energies[well], previous = 0;
                for (int j = 0; j < angles; j++)
                {
                    double turn = On(u[j], -PI, PI) - centres[well * angles + j];
                    double strain = (turn - 2 * PI * Round(turn / (2 * PI))) / widths[well * angles + j];
                    energy += Sq(strain - couplings[well] * previous) / 2;
                    previous = strain;
                }

                sum += Exp(-energy);
            }

            return sum;
        });
    }

    // The evidence for a saturating dose response, measured at doses so low that height and rate trade off along a curve.
    private static TestProblem SaturationFit(Constants c)
    {
        double height = c.Between(1.5, 3), rate = c.Between(.25, .5), noise = c.Between(.03, .06);
        double[] doses = Table(8, i => (i + 1) / 4.0), data = Table(8, i => height * (1 - Exp(-rate * doses[i])) + noise * c.Normal());
        return new("saturation-fit", 4, false, u =>
        {
            double top = On(u[0], 0, 8), speed = On(u[1], 0, 1.5), blank = On(u[2], -.15, .15), sigma = On(u[3], .03, .12), squares = 0;
            for (int i = 0; i < 8; i++) squares += Sq(data[i] - blank - top * (1 - Exp(-speed * doses[i])));
            return Exp(-squares / (2 * sigma * sigma) - 8 * Log(Sqrt(2 * PI) * sigma));
        });
    }

    // The likelihood of weekly case counts that are Poisson about a rate whose logarithm is a random walk.
    private static TestProblem WeeklyCounts(Constants c)
    {
        int weeks = c.Whole(14, 26);
        double start = Log(c.Between(3, 8)), kick = c.Between(.08, .16), truth = start;
        int[] counts = Table(weeks, _ => Poisson(Exp(truth += kick * c.Normal())));
        double factorials = counts.Sum(n => Table(n, k => Log(k + 1)).Sum());
        return new("weekly-counts", weeks, true, z =>
        {
            double level = start, log = -factorials;
            for (int week = 0; week < weeks; week++)
            {
                level += kick * z[week];
                log += counts[week] * level - Exp(level);
            }

            return Exp(log);
        });

        int Poisson(double mean)
        {
            int count = 0;
            while ((mean -= Exponential(c.Between(0, 1))) > 0) count++;
            return count;
        }
    }

    // The likelihood of passes in three tries by each of six pupils at each of four tasks, with crossed random effects on the logit.
    private static TestProblem CrossedLogit(Constants c)
    {
        double mean = c.Between(-.5, .8), pupils = c.Between(.8, 1.4), tasks = c.Between(.6, 1.2);
        double[] truth = Table(10, _ => c.Normal());
        int[] passes = Table(24, cell => c.Between(0, 1, 3).Count(u => u * (1 + Exp(-Logit(truth, cell))) < 1));
        return new("crossed-logit", 10, true, z =>
        {
            double log = 0, denominator = 1;
            for (int cell = 0; cell < 24; cell++)
            {
                double logit = Logit(z, cell);
                log += passes[cell] * logit - 3 * Max(logit, 0);
                denominator *= 1 + Exp(-Abs(logit));
            }

            return Exp(log) / (denominator * Sq(denominator));
        });

        double Logit(ReadOnlySpan<double> z, int cell) => mean + pupils * z[cell / 4] + tasks * z[6 + cell % 4];
    }
}
