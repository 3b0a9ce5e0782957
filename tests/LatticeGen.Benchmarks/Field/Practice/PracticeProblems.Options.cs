using static System.Math;
using static LatticeGen.Benchmarks.Formulas;

namespace LatticeGen.Benchmarks;

internal static partial class PracticeProblems
{
    // A call on an exchange rate that dies if any weekly fixing leaves a corridor.
    private static TestProblem DoubleKnockOut(Constants c)
    {
        int weeks = c.Whole(20, 39);
        double vol = c.Between(.08, .14) / Sqrt(52), drift = c.Between(-.02, .03) / 52 - vol * vol / 2, spread = vol * Sqrt(weeks);
        double lower = 100 * Exp(-spread * c.Between(.8, 1.5)), upper = 100 * Exp(spread * c.Between(1.2, 1.9));
        double strike = c.Between(98, 101);
        return new("double-knock-out", weeks, true, z =>
        {
            double spot = 100;
            foreach (double shock in z)
            {
                spot *= Exp(drift + vol * shock);
                if (spot <= lower || spot >= upper) return 0;
            }

            return Exp(-.03 * weeks / 52) * Max(spot - strike, 0);
        });
    }

    // A three-year note that repays early, with coupons, at a half-year above par. It bears the index's loss if a month ended too low.
    private static TestProblem Autocallable(Constants c)
    {
        double rate = c.Between(.01, .04), vol = c.Between(.18, .32), coupon = c.Between(3, 5), barrier = Log(c.Between(.6, .75));
        return new("autocallable", 36, true, z =>
        {
            double log = 0;
            bool knockedIn = false;
            for (int month = 1; month <= 36; month++)
            {
                log += (rate - .02 - vol * vol / 2) / 12 + vol / Sqrt(12) * z[month - 1];
                knockedIn |= log < barrier;
                if (month % 6 == 0 && log >= 0) return Exp(-rate * month / 12) * (100 + coupon * month / 6);
            }

            return Exp(-3 * rate) * 100 * (knockedIn ? Exp(log) : 1);
        });
    }

    // A put on the worst of some shares that move with one market.
    private static TestProblem WorstOfPut(Constants c)
    {
        int count = c.Whole(3, 7);
        double[] vols = c.Between(.18, .45, count), loadings = c.Between(.4, .85, count);
        double years = c.Between(1, 2), strike = c.Between(.7, 1);
        return new("worst-of-put", count + 1, true, z =>
        {
            double worst = double.MaxValue;
            for (int j = 0; j < count; j++)
            {
                double shock = loadings[j] * z[0] + Sqrt(1 - Sq(loadings[j])) * z[j + 1];
                worst = Min(worst, (.03 - Sq(vols[j]) / 2) * years + vols[j] * Sqrt(years) * shock);
            }

            return 100 * Exp(-.03 * years) * Max(strike - Exp(worst), 0);
        });
    }

    // Each year the best of the remaining shares is locked in and leaves the basket. The option is a call on the locked values' mean.
    private static TestProblem Himalaya(Constants c)
    {
        double[] vols = c.Between(.15, .35, 4);
        double correlation = c.Between(.2, .6), strike = c.Between(.95, 1.15);
        return new("himalaya", 20, true, z =>
        {
            Span<double> logs = stackalloc double[4];
            double locked = 0;
            for (int year = 0; year < 4; year++)
            {
                int best = 0;
                for (int j = 0; j < 4; j++)
                {
                    double shock = Sqrt(correlation) * z[5 * year] + Sqrt(1 - correlation) * z[5 * year + j + 1];
                    logs[j] += .02 - Sq(vols[j]) / 2 + vols[j] * shock;
                    if (logs[j] > logs[best]) best = j;
                }

                locked += Exp(logs[best]) / 4;
                logs[best] = double.NegativeInfinity;
            }

            return 100 * Exp(-.08) * Max(locked - strike, 0);
        });
    }

    // A put on a forward rate in basis points, under SABR with beta = 1/2, by Euler steps that are absorbed at 0.
    private static TestProblem SabrPut(Constants c)
    {
        int steps = c.Whole(12, 24);
        double dt = c.Between(1, 3) / steps, start = c.Between(.04, .06), volOfVol = c.Between(.3, .6), rho = c.Between(-.5, .1);
        double strike = c.Between(.024, .032);
        return new("sabr-put", 2 * steps, true, z =>
        {
            double forward = .03, vol = start, root = Sqrt(dt), own = Sqrt(1 - rho * rho);
            for (int step = 0; step < steps && forward > 0; step++)
            {
                forward += vol * Sqrt(forward) * root * (rho * z[step] + own * z[steps + step]);
                vol *= Exp(volOfVol * root * z[step] - Sq(volOfVol) * dt / 2);
            }

            return 1e4 * Max(strike - Max(forward, 0), 0);
        });
    }

    // The sum of eight capped and floored quarterly returns, if positive, where the log-volatility reverts to a mean.
    private static TestProblem Cliquet(Constants c)
    {
        const double Dt = 1.0 / 12;
        double level = c.Between(.14, .24), keep = Exp(-c.Between(1, 4) * Dt), kick = c.Between(.6, 1.1) * Sqrt(Dt);
        double rho = c.Between(-.8, -.4), cap = c.Between(.04, .08), floor = -c.Between(.03, .08);
        return new("cliquet", 48, true, z =>
        {
            double state = 0, log = 0, sum = 0, own = Sqrt(1 - rho * rho);
            for (int month = 0; month < 24; month++)
            {
                double vol = level * Exp(state);
                log += (.025 - vol * vol / 2) * Dt + vol * Sqrt(Dt) * z[2 * month];
                state = keep * state + kick * (rho * z[2 * month] + own * z[2 * month + 1]);
                if (month % 3 < 2) continue;
                sum += Clamp(Exp(log) - 1, floor, cap);
                log = 0;
            }

            return 100 * Exp(-.05) * Max(sum, 0);
        });
    }
}
