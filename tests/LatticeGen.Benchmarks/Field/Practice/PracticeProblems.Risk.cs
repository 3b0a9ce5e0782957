using static System.Math;
using static LatticeGen.Benchmarks.Formulas;

namespace LatticeGen.Benchmarks;

internal static partial class PracticeProblems
{
    // A loan book's loss above its reserve, in percent, with four sectors and a Student copula of four degrees of freedom.
    private static TestProblem SectorLosses(Constants c)
    {
        int count = 4 * c.Whole(15, 28);
        double[] barriers = c.Between(-4.2, -2.6, count), sizes = Table(count, _ => Exp(.7 * c.Normal()));
        double market = c.Between(.3, .5), sector = c.Between(.25, .4), own = Sqrt(1 - Sq(market) - Sq(sector));
        double scale = 55 / sizes.Sum(), reserve = c.Between(6, 12);
        return new("sector-losses", count + 9, true, z =>
        {
            double mixing = Sqrt((Sq(z[5]) + Sq(z[6]) + Sq(z[7]) + Sq(z[8])) / 4), loss = 0;
            for (int i = 0; i < count; i++)
                if (market * z[0] + sector * z[1 + i % 4] + own * z[9 + i] < barriers[i] * mixing) loss += sizes[i];
            return Max(scale * loss - reserve, 0);
        });
    }

    // The protection leg of a five-year swap on the third default in a basket. An exponential frailty makes a Clayton copula.
    private static TestProblem ThirdToDefault(Constants c)
    {
        int count = c.Whole(6, 10);
        double[] hazards = c.Between(.008, .035, count), recoveries = c.Between(.2, .55, count);
        return new("third-to-default", count + 1, false, u =>
        {
            Span<double> times = stackalloc double[count];
            double frailty = Max(Exponential(u[0]), 1e-16);
            for (int i = 0; i < count; i++) times[i] = Exponential(frailty / (frailty + Exponential(u[i + 1]))) / hazards[i];
            for (int rank = 1; ; rank++)
            {
                int first = 0;
                for (int i = 1; i < count; i++)
                    if (times[i] < times[first]) first = i;
                if (times[first] > 5) return 0;
                if (rank == 3) return 100 * (1 - recoveries[first]) * Exp(-.03 * times[first]);
                times[first] = double.MaxValue;
            }
        });
    }

    // The CVA of netted currency forwards, one maturing each quarter, against a party whose hazard rises with the exchange rate.
    private static TestProblem WrongWayForwards(Constants c)
    {
        double[] amounts = c.Between(-.6, 1.4, 12), strikes = c.Between(.94, 1.08, 12);
        double[] held = Table(12, k => amounts.Skip(k).Sum()), owed = Table(12, k => TestProblem.Dot(amounts.AsSpan(k), strikes.AsSpan(k)));
        double vol = c.Between(.09, .18) / 2, start = c.Between(.01, .04), kick = c.Between(.4, .8) / 2, rho = c.Between(.2, .6);
        return new("wrong-way-forwards", 24, true, z =>
        {
            double rate = 1, state = 0, alive = 1, cva = 0, own = Sqrt(1 - rho * rho);
            for (int quarter = 0; quarter < 12; quarter++)
            {
                rate *= Exp(vol * z[2 * quarter] - vol * vol / 2);
                state = .9 * state + kick * (rho * z[2 * quarter] + own * z[2 * quarter + 1]);
                double defaulted = alive * (1 - Exp(-start * Exp(state) / 4));
                cva += .6 * defaulted * Max(held[quarter] * rate - owed[quarter], 0);
                alive -= defaulted;
            }

            return 1e4 * cva;
        });
    }

    // The mean exposure of an oil swap whose collateral is called above a threshold, in lots, and is ten days old at a default.
    private static TestProblem CollateralisedSwap(Constants c)
    {
        const double Lag = 10 / 250.0, Rest = .25 - Lag;
        int dates = c.Whole(8, 12);
        double vol = c.Between(.25, .45), speed = c.Between(.3, .9), strike = c.Between(66, 76), threshold = c.Between(10, 40);
        double lot = c.Between(2, 8), keepRest = Exp(-speed * Rest), keepLag = Exp(-speed * Lag);
        double[] reach = Table(dates, k => Table(dates - k, j => Exp(-speed * j / 4)).Average());
        return new("collateralised-swap", 2 * dates, true, z =>
        {
            double state = 0, collateral = 0, sum = 0;
            for (int k = 0; k < dates; k++)
            {
                state = keepRest * state + vol * Sqrt(Rest) * z[2 * k];
                double call = Max(Value(k) - threshold, 0) - collateral;
                if (Abs(call) > lot) collateral += call;
                state = keepLag * state + vol * Sqrt(Lag) * z[2 * k + 1];
                sum += Max(Value(k) - collateral, 0);
            }

            return sum / dates;

            double Value(int k) => (dates - k) * (70 * Exp(reach[k] * state) - strike);
        });
    }

    // A mine's worth when its owner, after three years of prices and drilling, sells it, runs it or doubles it.
    private static TestProblem MineOptions(Constants c)
    {
        double vol = c.Between(.15, .28), cost = c.Between(.75, .95), salvage = c.Between(20, 60), outlay = c.Between(150, 300);
        return new("mine-options", 9, true, z =>
        {
            double price = 1, cash = 0, grade = Lognormal(z[3], 1, .15), unit = Lognormal(z[4], cost, .12);
            for (int year = 0; year < 3; year++)
            {
                price *= Exp(vol * z[year] - vol * vol / 2);
                cash = 1.08 * cash + 100 * Max(price * grade - unit, -.05);
            }

            double annuity = (1 - Exp(-.08 * Lognormal(z[5], 10, .3))) / .08, run = 100 * annuity * (price * grade - unit);
            double doubled = run + 100 * annuity * (price * grade * Lognormal(z[6], .9, .1) - .85 * unit) - Lognormal(z[7], outlay, .2);
            return (cash + Max(salvage * (1 + .3 * z[8]), Max(run, doubled))) / Pow(1.08, 3);
        });
    }

    // What it costs to guarantee a saver's yearly payments, when the fund switches between calm and troubled years.
    private static TestProblem RegimeGuarantee(Constants c)
    {
        int years = c.Whole(7, 10);
        double onset = c.Between(.1, .2), recovery = c.Between(.35, .6), calm = c.Between(.09, .13), wild = c.Between(.22, .3);
        double promised = years * c.Between(1, 1.15);
        return new("regime-guarantee", 2 * years, false, u =>
        {
            bool troubled = false;
            double fund = 0;
            for (int year = 0; year < years; year++)
            {
                if (u[2 * year] < (troubled ? recovery : onset)) troubled = !troubled;
                double shock = Normal(u[2 * year + 1]);
                fund = (fund + 1) * Exp(troubled ? -.08 + wild * shock : .08 + calm * shock);
            }

            return Exp(-.02 * years) * Max(promised - fund, 0);
        });
    }
}
