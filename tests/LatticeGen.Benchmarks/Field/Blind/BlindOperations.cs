using static System.Math;
using static LatticeGen.Benchmarks.BlindMath;

namespace LatticeGen.Benchmarks;

/// <summary>The blind set's planning models, all with our constants.</summary>
internal static class BlindOperations
{
    private static readonly (double Power, double Gas)[] Seasons = [(92, 41), (68, 31), (74, 29), (85, 37)];

    // Differential equations: cases per thousand after 80 days of an SEIR epidemic in which caution cuts contacts, by 40 Heun steps.
    public static double Epidemic(ReadOnlySpan<double> u)
    {
        const double Dt = 2;
        double onset = 1 / On(u[0], 4, 7), recovery = 1 / On(u[1], 5, 9), contact = On(u[2], 1.8, 3.4) * recovery;
        double caution = On(u[3], 0, 6), waning = 1 / On(u[4], 120, 400), seed = 1e-4 * Pow(30, u[5]);
        double susceptible = 1 - On(u[6], 0, .2) - seed, exposed = seed, infectious = 0, cases = 0;
        for (int step = 0; step < 40; step++)
        {
            var (s1, e1, i1) = Rates(susceptible, exposed, infectious);
            var (s2, e2, i2) = Rates(susceptible + Dt * s1, exposed + Dt * e1, infectious + Dt * i1);
            cases += Dt * onset * (exposed + Dt / 2 * e1);
            susceptible += Dt / 2 * (s1 + s2);
            exposed += Dt / 2 * (e1 + e2);
            infectious += Dt / 2 * (i1 + i2);
        }

        return 1e3 * cases;

        (double, double, double) Rates(double s, double e, double i)
        {
            double infections = contact * s * i / (1 + caution * i);
            return (waning * (1 - s - e - i) - infections, infections - onset * e, onset * e - recovery * i);
        }
    }

    // Discrete events: the mean wait in minutes of the day's first twenty callers to two agents; a caller who hangs up costs five more.
    public static double HelpDesk(ReadOnlySpan<double> u)
    {
        double clock = 0, sooner = 0, later = 0, cost = 0;
        for (int caller = 0; caller < 20; caller++)
        {
            clock += 3 * Exponential(u[3 * caller]);
            double wait = Max(sooner - clock, 0), patience = On(u[3 * caller + 1], 2, 12);
            if (wait > patience)
            {
                cost += patience + 5;
                continue;
            }

            double done = clock + wait + 1.5 + 4 * Exponential(u[3 * caller + 2]);
            (sooner, later) = (Min(done, later), Max(done, later));
            cost += wait;
        }

        return cost / 20;
    }

    // Decisions and regimes: a year's margin, in thousands a megawatt, of a plant that each season burns gas, burns oil or stands idle.
    public static double DualFuelPlant(ReadOnlySpan<double> z)
    {
        const double Hours = 2190, Changeover = 3;
        double carbon = 45 * Exp(.25 * z[0]), efficiency = .5 * Exp(.02 * z[1]), power = 0, gas = 0, oil = 0, margin = 0;
        bool onOil = false;
        for (int season = 0; season < 4; season++)
        {
            ReadOnlySpan<double> shock = z.Slice(2 + 3 * season, 3);
            gas = .7 * gas + .25 * shock[0];
            oil = .9 * oil + .12 * (.4 * shock[0] + Sqrt(.84) * shock[1]);
            power = .5 * power + .2 * (.6 * shock[0] + .8 * shock[2]);
            double price = Seasons[season].Power * Exp(power) + .3 * carbon;
            double byGas = price - (Seasons[season].Gas * Exp(gas) + .2 * carbon) / efficiency - (onOil ? Changeover : 0);
            double byOil = price - (38 * Exp(oil) + .27 * carbon) / efficiency - (onOil ? 0 : Changeover);
            if (Max(byGas, byOil) <= 0) continue;
            onOil = byOil > byGas;
            margin += Hours * Max(byGas, byOil);
        }

        return margin / 1e3;
    }
}
