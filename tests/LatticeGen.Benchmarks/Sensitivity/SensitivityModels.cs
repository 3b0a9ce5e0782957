using static System.Math;

namespace LatticeGen.Benchmarks;

/// <summary>A model whose inputs are uniform on (0, 1), or standard normal.</summary>
internal sealed record SensitivityModel(string Name, int Dimension, bool IsNormal, int Outputs, VectorIntegrand Function);

/// <summary>Models with known or reference indices. models.py has the same ones.</summary>
internal static class SensitivityModels
{
    /// <summary>Those that the method was developed on.</summary>
    public static SensitivityModel[] Development { get; } =
    [
        One("ishigami", 3, x => Ishigami(PI * (2 * x[0] - 1), PI * (2 * x[1] - 1), PI * (2 * x[2] - 1))),
        One("sobol-g-8", 8, SobolG([0, 1, 4.5, 9, 99, 99, 99, 99])),
        One("borehole", 8, Borehole),
        One("longest-path", 6, x => Max(x[0] + x[1], Max(x[2] + x[3] + x[4], 2 * x[5]))),
        One("steps", 6, Steps),
        One("lognormal", 6, z => Exp(Falling(z, score => 0.7 * score))) with { IsNormal = true },
        new("oscillator", 4, IsNormal: false, Outputs: 100, Oscillator),
    ];

    /// <summary>Those that had no part in any choice.</summary>
    public static SensitivityModel[] HeldOut { get; } =
    [
        One("wing-weight", 10, WingWeight),
        One("piston", 7, Piston),
        One("sobol-g-20", 20, SobolG([.. Enumerable.Range(1, 20).Select(j => (double)j)])),
        One("weibull-product", 5, WeibullProduct),
        One("basket", 12, z => Max(Falling(z, score => Exp(0.3 * score)) - 3.3, 0)) with { IsNormal = true },
        new("dose", 4, IsNormal: true, Outputs: 48, Dose),
        One("threshold", 5, x => x[0] + 0.7 * x[1] * x[2] + 0.5 * x[3] + 0.2 * x[4] > 1.1 ? 1 : 0),
        One("rough", 6, x => x[0] + 0.5 * x[1] + 0.5 * Sin(200 * x[2] * x[3] + 300 * x[4] * x[5])),
    ];

    private static SensitivityModel One(string name, int d, Integrand function) => new(name, d, false, 1, (x, y) => y[0] = function(x));

    private static double Between(double u, double low, double high) => low + (high - low) * u;

    private static double Ishigami(double a, double b, double c) => (1 + 0.1 * Pow(c, 4)) * Sin(a) + 7 * Pow(Sin(b), 2);

    private static Integrand SobolG(double[] a) => x =>
    {
        double product = 1;
        for (int j = 0; j < a.Length; j++) product *= (Abs(4 * x[j] - 2) + a[j]) / (1 + a[j]);
        return product;
    };

    private static double Falling(ReadOnlySpan<double> z, Func<double, double> term)
    {
        double sum = 0;
        for (int j = 0; j < z.Length; j++) sum += term(z[j]) / (j + 1);
        return sum;
    }

    private static double Borehole(ReadOnlySpan<double> x)
    {
        (double rw, double r, double tu) = (Between(x[0], 0.05, 0.15), Between(x[1], 100, 50000), Between(x[2], 63070, 115600));
        (double hu, double tl, double hl) = (Between(x[3], 990, 1110), Between(x[4], 63.1, 116), Between(x[5], 700, 820));
        (double length, double kw, double ratio) = (Between(x[6], 1120, 1680), Between(x[7], 9855, 12045), Log(r / rw));
        return 2 * PI * tu * (hu - hl) / (ratio * (1 + 2 * length * tu / (ratio * rw * rw * kw) + tu / tl));
    }

    private static double WeibullProduct(ReadOnlySpan<double> x)
    {
        double product = 1;
        for (int j = 0; j < x.Length; j++) product *= Pow(-Log(Max(x[j], double.Epsilon)), 1.0 / (j + 1));
        return product;
    }

    private static double Steps(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int j = 0; j < 5; j++) sum += x[j] + x[j + 1] > 1.2 ? 1.0 / (j + 1) : 0;
        return sum;
    }

    private static void Oscillator(ReadOnlySpan<double> x, Span<double> y)
    {
        (double amplitude, double frequency) = (Between(x[0], 0.8, 1.2), Between(x[1], 0.8, 1.2));
        (double damping, double drift) = (Between(x[2], 0.05, 0.3), Between(x[3], -0.02, 0.02));
        for (int k = 0; k < y.Length; k++) y[k] = amplitude * Exp(-damping * k / 10) * Sin(frequency * k / 10) + drift * k / 10;
    }

    private static double WingWeight(ReadOnlySpan<double> x)
    {
        (double area, double fuel, double aspect) = (Between(x[0], 150, 200), Between(x[1], 220, 300), Between(x[2], 6, 10));
        (double cosine, double pressure) = (Cos(Between(x[3], -10, 10) * PI / 180), Between(x[4], 16, 45));
        (double taper, double thickness, double load) = (Between(x[5], 0.5, 1), Between(x[6], 0.08, 0.18), Between(x[7], 2.5, 6));
        (double gross, double paint) = (Between(x[8], 1700, 2500), Between(x[9], 0.025, 0.08));
        double shape = Pow(aspect / (cosine * cosine), 0.6) * Pow(taper, 0.04) * Pow(100 * thickness / cosine, -0.3);
        return 0.036 * Pow(area, 0.758) * Pow(fuel, 0.0035) * shape * Pow(pressure, 0.006) * Pow(load * gross, 0.49) + area * paint;
    }

    private static double Piston(ReadOnlySpan<double> x)
    {
        (double mass, double area, double start) = (Between(x[0], 30, 60), Between(x[1], 0.005, 0.02), Between(x[2], 0.002, 0.01));
        (double spring, double pressure) = (Between(x[3], 1000, 5000), Between(x[4], 90000, 110000));
        double force = pressure * area + 19.62 * mass - spring * start / area;
        double energy = pressure * start * Between(x[5], 290, 296) / Between(x[6], 340, 360);
        double volume = area / (2 * spring) * (Sqrt(force * force + 4 * spring * energy) - force);
        return 2 * PI * Sqrt(mass / (spring + area * area * energy / (volume * volume)));
    }

    // The concentration of a drug at each half hour after a pill.
    private static void Dose(ReadOnlySpan<double> z, Span<double> y)
    {
        (double uptake, double volume, double share) = (1.5 * Exp(0.4 * z[0]), 30 * Exp(0.2 * z[2]), 1 / (1 + Exp(-1 - z[3] / 2)));
        double loss = 2 * Exp(0.3 * z[1]) / volume, scale = 100 * share * uptake / (volume * (uptake - loss));
        for (int k = 0; k < y.Length; k++) y[k] = scale * (Exp(-loss * k / 2) - Exp(-uptake * k / 2));
    }
}
