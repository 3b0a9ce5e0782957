using static System.Math;
using static LatticeGen.Benchmarks.Formulas;

namespace LatticeGen.Benchmarks;

internal static partial class FieldProblems
{
    // A down-and-out call that is watched on 50 days, with its barrier at 95.
    private static double DownAndOut(ReadOnlySpan<double> z)
    {
        const double Rate = .1, Vol = .3, Dt = .2 / 50;
        double spot = 100;
        foreach (double shock in z)
        {
            spot *= Exp((Rate - Vol * Vol / 2) * Dt + Vol * Sqrt(Dt) * shock);
            if (spot <= 95) return 0;
        }

        return Exp(-Rate * .2) * Max(spot - 100, 0);
    }

    // A European call on the best of five independent assets.
    private static double BestOfCall(ReadOnlySpan<double> z)
    {
        double best = 0;
        foreach (double shock in z) best = Max(best, 100 * Exp((.05 - .1 - .02) * 3 + .2 * Sqrt(3) * shock));
        return Exp(-.05 * 3) * Max(best - 100, 0);
    }

    // A call under Heston's model, by 32 Euler steps with full truncation.
    private static double Heston(ReadOnlySpan<double> z)
    {
        const double Rate = .0319, Rho = -.7, Dt = 1.0 / 32;
        double log = 0, variance = .010201;
        for (int step = 0; step < 32; step++)
        {
            double v = Max(variance, 0), root = Sqrt(v * Dt);
            log += (Rate - v / 2) * Dt + root * z[2 * step];
            variance += 6.21 * (.019 - v) * Dt + .61 * root * (Rho * z[2 * step] + Sqrt(1 - Rho * Rho) * z[2 * step + 1]);
        }

        return Exp(-Rate) * Max(100 * Exp(log) - 100, 0);
    }

    private static readonly double[] NameBarriers = Table(125, i => Normal(1 - Exp(-5 * (.003 + .014 * i / 124))));

    // The five-year loss of the 3-7% tranche of 125 names, as a share of it, under a one-factor Gaussian copula.
    private static double CdoTranche(ReadOnlySpan<double> z)
    {
        double loss = 0;
        for (int i = 0; i < 125; i++) loss += Sqrt(.3) * z[0] + Sqrt(.7) * z[i + 1] < NameBarriers[i] ? .6 / 125 : 0;
        return Clamp(loss - .03, 0, .04) / .04;
    }

    private static readonly double[] BondB = Table(17, k => (1 - Exp(-.1 * k / 2)) / .1);
    private static readonly double[] BondA =
        Table(17, k => (.04 - Sq(.012 / .1) / 2) * (BondB[k] - k / 2.0) - Sq(.012 * BondB[k]) / .4);

    // The CVA in basis points of an eight-year payer swap under Vasicek's model, revalued every half year.
    private static double SwapCva(ReadOnlySpan<double> z)
    {
        double rate = .03, discount = 1, cva = 0, keep = Exp(-.05), deviation = .012 * Sqrt((1 - keep * keep) / .2);
        for (int date = 1; date <= 15; date++)
        {
            double next = .04 + (rate - .04) * keep + deviation * z[date - 1], annuity = 0, bond = 1;
            discount *= Exp(-(rate + next) / 4);
            rate = next;
            for (int k = 1; k <= 16 - date; k++) annuity += (bond = Exp(BondA[k] - BondB[k] * rate)) / 2;
            cva += .6 * (Exp(-.01 * (date - 1)) - Exp(-.01 * date)) * discount * Max(1 - bond - .033 * annuity, 0);
        }

        return 1e4 * cva;
    }
}
