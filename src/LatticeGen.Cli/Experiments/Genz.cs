using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace LatticeGen.Cli;

/// <summary>
/// One member of each of Genz's six families: c_j falls as 1/j and sums to the family's difficulty, and w_j is the
/// fractional part of j times the golden ratio. The product peak is scaled to a height of 1.
/// </summary>
internal static class Genz
{
    public static readonly string[] Names = ["oscillatory", "product-peak", "corner-peak", "gaussian", "continuous", "discontinuous"];

    private static readonly double[] Difficulties = [9, 7.25, 1.85, 7.03, 20.4, 4.3];

    public static TestFunction Named(string name, int d)
    {
        double scale = Difficulties[Array.IndexOf(Names, name)] / Enumerable.Range(1, d).Sum(j => 1.0 / j);
        double[] c = [.. Enumerable.Range(1, d).Select(j => scale / j)];
        double[] w = [.. Enumerable.Range(1, d).Select(j => j * Constants.GoldenRatio % 1)];
        double phase = 2 * Math.PI * w[0];
        return name switch
        {
            "oscillatory" =>
                Of(x => Math.Cos(phase + Dot(c, x)), Math.Cos(phase + c.Sum() / 2) * Product(j => 2 * Math.Sin(c[j] / 2) / c[j])),
            "product-peak" =>
                Of(x => 1 / Fold<Peak>(c, w, x, 1), Product(j => (Math.Atan(c[j] * (1 - w[j])) + Math.Atan(c[j] * w[j])) / c[j])),
            "corner-peak" => Of(x => Math.Pow(1 + Dot(c, x), -(d + 1)), CornerPeakIntegral(c)),
            "gaussian" => Of(
                x => Math.Exp(-Fold<Squares>(c, w, x, 0)),
                Product(j => Constants.SqrtPi / (2 * c[j])
                    * (SpecialFunctions.Erf(c[j] * (1 - w[j])) + SpecialFunctions.Erf(c[j] * w[j])))),
            "continuous" => Of(
                x => Math.Exp(-Fold<Distance>(c, w, x, 0)),
                Product(j => w[j] * MeanOfExp(-c[j] * w[j]) + (1 - w[j]) * MeanOfExp(-c[j] * (1 - w[j])))),
            _ => Of(
                x => x[0] > w[0] || (d > 1 && x[1] > w[1]) ? 0 : Math.Exp(Dot(c, x)),
                Product(j => j < 2 ? w[j] * MeanOfExp(c[j] * w[j]) : MeanOfExp(c[j]))),
        };

        static TestFunction Of(Integrand f, double integral) => new(f, integral, IsPeriodic: false);
        double Product(Func<int, double> factor) => Enumerable.Range(0, d).Aggregate(1.0, (product, j) => product * factor(j));
    }

    // The mean of e^(a x) over [0, 1].
    private static double MeanOfExp(double a) => a == 0 ? 1 : Math.Exp(a / 2) * Math.Sinh(a / 2) / (a / 2);

    // a^-(d+1) is the integral of t^d e^(-a t) / d! over t > 0, and under that integral the variables separate.
    private static double CornerPeakIntegral(double[] c)
    {
        const int Panels = 64;
        int d = c.Length;
        double step = (d + 12 * Math.Sqrt(d) + 40) / Panels;
        return Enumerable.Range(0, Panels).Sum(panel => GaussLegendreRule.Integrate(
            t => Math.Exp(d * Math.Log(t) - t - SpecialFunctions.FactorialLn(d) + c.Sum(cj => LogMean(cj * t))),
            panel * step,
            (panel + 1) * step,
            20));

        // Of e^-xu over u in [0, 1]. MathNet's Expm1 has only eight digits for some small x.
        static double LogMean(double x) => x < 1 ? Math.Log(2 * Math.Sinh(x / 2) / x) - x / 2 : Math.Log((1 - Math.Exp(-x)) / x);
    }

    private static double Dot(double[] c, ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int j = 0; j < x.Length; j++) sum += c[j] * x[j];
        return sum;
    }

    private static double Fold<T>(double[] c, double[] w, ReadOnlySpan<double> x, double total)
        where T : IFold
    {
        for (int j = 0; j < x.Length; j++) total = T.Next(total, c[j] * (x[j] - w[j]));
        return total;
    }

    private interface IFold
    {
        static abstract double Next(double total, double t);
    }

    private readonly struct Peak : IFold
    {
        public static double Next(double total, double t) => total * (1 + t * t);
    }

    private readonly struct Squares : IFold
    {
        public static double Next(double total, double t) => total + t * t;
    }

    private readonly struct Distance : IFold
    {
        public static double Next(double total, double t) => total + Math.Abs(t);
    }
}
