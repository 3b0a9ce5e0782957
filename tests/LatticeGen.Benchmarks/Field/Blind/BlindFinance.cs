using static System.Math;
using static LatticeGen.Benchmarks.BlindMath;

namespace LatticeGen.Benchmarks;

/// <summary>The blind set's prices and risks, all with our constants.</summary>
internal static class BlindFinance
{
    private static readonly (double Vol, double Dividend, double Loading)[] Shares =
        [(.22, .03, .8), (.31, .01, .65), (.27, .02, .75), (.38, 0, .55), (.19, .04, .7)];

    // The quantiles of Student's t with five degrees of freedom at 0.5%, 1%, 2.5% and 5%.
    private static readonly double[] GradeBarriers = [-4.032, -3.365, -2.571, -2.015];

    // Barriers: a one-year put under the square-root CEV model, knocked out at either of two barriers, by weekly Euler steps.
    public static double DoubleKnockOut(ReadOnlySpan<double> z)
    {
        const double Rate = .03, Dt = 1.0 / 52;
        double spot = 100;
        foreach (double shock in z)
        {
            spot += Rate * spot * Dt + 1.8 * Sqrt(spot * Dt) * shock;
            if (spot is <= 75 or >= 120) return 0;
        }

        return Exp(-Rate) * Max(102 - spot, 0);
    }

    // Best of and worst of: an 18-month put at 90% on the worst of five shares that follow one market factor.
    public static double WorstOfPut(ReadOnlySpan<double> z)
    {
        const double Rate = .035, Years = 1.5;
        double worst = double.MaxValue;
        for (int i = 0; i < 5; i++)
        {
            var (vol, dividend, loading) = Shares[i];
            double shock = loading * z[0] + Sqrt(1 - Sq(loading)) * z[i + 1];
            worst = Min(worst, Exp((Rate - dividend - Sq(vol) / 2) * Years + vol * Sqrt(Years) * shock));
        }

        return 100 * Exp(-Rate * Years) * Max(.9 - worst, 0);
    }

    // Stochastic volatility: a two-year payer swaption, in basis points of annuity, under SABR with beta = 1/2, by monthly steps.
    public static double SabrSwaption(ReadOnlySpan<double> z)
    {
        const double Rho = -.3, VolOfVol = .45, Dt = 1.0 / 12;
        double forward = .035, vol = .05;
        for (int step = 0; step < 24 && forward > 0; step++)
        {
            double shock = z[2 * step], other = Rho * shock + Sqrt(1 - Rho * Rho) * z[2 * step + 1];
            forward += vol * Sqrt(forward * Dt) * shock;
            vol *= Exp(VolOfVol * Sqrt(Dt) * other - Sq(VolOfVol) * Dt / 2);
        }

        return 1e4 * Max(forward - .04, 0);
    }

    // Credit portfolios: the loss above a reserve on 80 unequal loans in four sectors, by a t copula, with recoveries low in a slump.
    public static double LoanBook(ReadOnlySpan<double> z)
    {
        double scale = Sqrt(TestProblem.Dot(z[5..10], z[5..10]) / 5), severity = 1 / (1 + Exp(.2 + .4 * z[0])), loss = 0;
        for (int loan = 0; loan < 80; loan++)
        {
            double assets = .4 * z[0] + .3 * z[1 + loan / 20] + Sqrt(.75) * z[10 + loan];
            if (assets < scale * GradeBarriers[loan % 4]) loss += severity * (1 + loan * 3 % 7);
        }

        return Max(loss - 15, 0);
    }

    // Exposure: the CVA in basis points of three currency forwards, netted, with collateral above a threshold and a wrong-way hazard.
    public static double WrongWayForward(ReadOnlySpan<double> z)
    {
        const double Dt = .25, Home = .03, Abroad = .015, Vol = .13, Rho = .4, Threshold = .3;
        double spot = 1, stress = 0, survival = 1, cva = 0;
        for (int date = 1; date <= 12; date++)
        {
            double shock = z[2 * date - 2], value = 0;
            spot *= Exp((Home - Abroad - Sq(Vol) / 2) * Dt + Vol * Sqrt(Dt) * shock);
            stress = .9 * stress + .3 * (Rho * shock + Sqrt(1 - Rho * Rho) * z[2 * date - 1]);
            for (int year = (date + 3) / 4; year <= 3; year++)
            {
                double left = year - date * Dt, notional = year == 2 ? -.5 : 1;
                value += notional * (spot * Exp(-Abroad * left) - (1 + .015 * year) * Exp(-Home * left));
            }

            double next = survival * Exp(-.02 * Exp(stress) * Dt);
            cva += .6 * (survival - next) * Exp(-Home * date * Dt) * Clamp(value, 0, Threshold);
            survival = next;
        }

        return 1e4 * cva;
    }
}
