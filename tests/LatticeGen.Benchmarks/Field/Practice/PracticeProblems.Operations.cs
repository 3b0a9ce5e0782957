using static System.Math;
using static LatticeGen.Benchmarks.Formulas;

namespace LatticeGen.Benchmarks;

internal static partial class PracticeProblems
{
    // The machine-hours lost over 16 events in a shop with one spare and one mechanic, simulated as a Markov chain.
    private static TestProblem RepairShop(Constants c)
    {
        int machines = c.Whole(4, 7);
        double repair = c.Between(.2, .4), failure = repair * c.Between(.6, 1) / machines;
        return new("repair-shop", 32, false, u =>
        {
            int broken = 0;
            double lost = 0;
            for (int step = 0; step < 16; step++)
            {
                int idle = Max(broken - 1, 0);
                double failing = failure * (machines - idle), total = failing + (broken > 0 ? repair : 0);
                lost += idle * Exponential(u[2 * step]) / total;
                broken += broken == 0 || u[2 * step + 1] * total < failing ? 1 : -1;
            }

            return lost;
        });
    }

    // The share of 14 callers who hang up before either of two agents is free.
    private static TestProblem CallCentre(Constants c)
    {
        double talk = c.Between(1.8, 2.6), patience = c.Between(1, 3);
        return new("call-centre", 42, false, u =>
        {
            double now = 0, sooner = 0, later = 0, lost = 0;
            for (int caller = 0; caller < 14; caller++)
            {
                now += Exponential(u[3 * caller]);
                if (sooner - now > patience * u[3 * caller + 1])
                {
                    lost++;
                    continue;
                }

                double done = Max(now, sooner) + talk * (.25 + .75 * Exponential(u[3 * caller + 2]));
                (sooner, later) = (Min(done, later), Max(done, later));
            }

            return lost / 14;
        });
    }

    // Whether a fourth-order low-pass filter of two Sallen-Key stages meets its mask, with parts anywhere within their tolerances.
    private static TestProblem FilterMask(Constants c)
    {
        double resistors = c.Between(.01, .03), capacitors = c.Between(.05, .08), ripple = Pow(10, c.Between(.45, .65) / 10);
        double[] quality = [.5412, 1.3066], frequencies = [.5, .7, .85, 1, 2];
        return new("filter-mask", 8, false, u =>
        {
            foreach (double w in frequencies)
            {
                double loss = 1;
                for (int stage = 0; stage < 2; stage++)
                {
                    double r1 = 1 + resistors * (2 * u[4 * stage] - 1), r2 = 1 + resistors * (2 * u[4 * stage + 1] - 1);
                    double c1 = 2 * quality[stage] * (1 + capacitors * (2 * u[4 * stage + 2] - 1));
                    double c2 = (1 + capacitors * (2 * u[4 * stage + 3] - 1)) / (2 * quality[stage]);
                    loss *= Sq(1 - w * w * r1 * r2 * c1 * c2) + Sq(w * c2 * (r1 + r2));
                }

                double ratio = loss / (1 + Sq(Sq(w * w))), allowed = w > 1 ? ripple * ripple : ripple;
                if (ratio > allowed || ratio * allowed < 1) return 0;
            }

            return 1;
        });
    }

    // Whether a resistor string, with mismatch and a gradient across the die, keeps every tap within a limit of the straight line.
    private static TestProblem ConverterLinearity(Constants c)
    {
        int count = 8 * c.Whole(2, 4);
        double mismatch = c.Between(.01, .03), gradient = mismatch * c.Between(.3, .8), limit = mismatch * Sqrt(count) * c.Between(1, 1.4);
        return new("converter-linearity", count + 1, true, z =>
        {
            Span<double> taps = stackalloc double[count];
            double total = 0;
            for (int j = 0; j < count; j++) taps[j] = total += 1 + mismatch * z[j] + gradient * z[count] * ((j + .5) / count - .5);
            for (int j = 0; j < count; j++)
                if (Abs(count * taps[j] - (j + 1) * total) > limit * total) return 0;
            return 1;
        });
    }
}
