using static System.Math;
using static LatticeGen.Benchmarks.TestProblem;

namespace LatticeGen.Benchmarks;

/// <summary>Fifteen integrands from the literature of engineering, finance, statistics and PDEs.</summary>
internal static class LeagueProblems
{
    private const int Cells = 32, Months = 360, Weeks = 52;

    private static readonly double[][] Modes = Table(Cells, 100, (i, j) => Sin(j * PI * (i - 0.5) / Cells) / (j * j));
    private static readonly double[][] Regressors = Table(40, 8, (i, j) => Sin(i * j * (j + 1) / 2.0 + j - 1));
    private static readonly double[] Labels = [.. Regressors.Select((x, i) => (double)Sign(x[0] - x[3] + Cos(i * i)))];
    private static readonly double[] Annuities =
        [.. Enumerable.Range(1, Months).Select(k => Enumerable.Range(0, Months - k + 1).Sum(j => Pow(1.007, -j)))];
    private static readonly Walk Weekly = new(Weeks), Monthly = new(Months);

    public static TestProblem[] All { get; } =
    [
        new("ishigami", 3, false, Ishigami, 3.5),
        new("circuit", 6, false, Circuit, 5.434054),
        new("borehole", 8, false, Borehole, 77.6513),
        new("robot-arm", 8, false, RobotArm, 1.0261),
        new("kinks", 20, false, Kinks, 1),
        new("corner-peak", 10, false, CornerPeak, 0.002009),
        new("narrow-peak", 5, false, NarrowPeak, 7.694948e-5),
        new("distance", 12, false, x => Sqrt(Dot(x, x)), 1.982645),
        new("diffusion-uniform", 100, false, UniformDiffusion, 0.52591598),
        new("diffusion-lognormal", 100, true, LognormalDiffusion, 0.6656),
        new("keister", 25, true, z => Cos(Sqrt(Dot(z, z) / 2)), -0.8283),
        new("asian", Weeks, true, z => 100 * Max(Average(z) - 1, 0), 6.154),
        new("asian-digital", Weeks, true, z => Average(z) > 1 ? 1 : 0, 0.5588),
        new("mortgage", Months, true, Mortgage, 130.7124),
        new("evidence", 8, true, Evidence, 260),
    ];

    // Rows and columns count from 1.
    private static double[][] Table(int rows, int columns, Func<int, int, double> entry) =>
        [.. Enumerable.Range(1, rows).Select(i => Enumerable.Range(1, columns).Select(j => entry(i, j)).ToArray())];

    private static double Ishigami(ReadOnlySpan<double> x)
    {
        double a = Between(x[0], -PI, PI), sinB = Sin(Between(x[1], -PI, PI)), c = Between(x[2], -PI, PI);
        return (1 + 0.1 * c * c * c * c) * Sin(a) + 7 * sinB * sinB;
    }

    private static double Circuit(ReadOnlySpan<double> x)
    {
        double b1 = Between(x[0], 50, 150), b2 = Between(x[1], 25, 70), f = Between(x[2], 0.5, 3), c1 = Between(x[3], 1.2, 2.5);
        double g = Between(x[5], 50, 300) * (Between(x[4], 0.25, 1.2) + 9);
        return ((12 * b2 / (b1 + b2) + 0.74) * g + 11.35 * f + 0.74 * f * g / c1) / (g + f);
    }

    private static double Borehole(ReadOnlySpan<double> x)
    {
        double w = Between(x[0], 0.05, 0.15), g = Log(Between(x[1], 100, 50000) / w);
        double upper = Between(x[2], 63070, 115600), lower = Between(x[4], 63.1, 116);
        double head = Between(x[3], 990, 1110) - Between(x[5], 700, 820);
        double length = Between(x[6], 1120, 1680), conductivity = Between(x[7], 9855, 12045);
        return 2 * PI * upper * head / (g * (1 + 2 * length * upper / (g * w * w * conductivity) + upper / lower));
    }

    private static double RobotArm(ReadOnlySpan<double> x)
    {
        double angle = 0, across = 0, up = 0;
        for (int k = 0; k < 4; k++)
        {
            angle += 2 * PI * x[k];
            (double sin, double cos) = SinCos(angle);
            across += x[4 + k] * cos;
            up += x[4 + k] * sin;
        }

        return Sqrt(across * across + up * up);
    }

    private static double Kinks(ReadOnlySpan<double> x)
    {
        double product = 1;
        for (int j = 0; j < x.Length; j++)
        {
            double a = 7 * j % 20 * (7 * j % 20) / 4.0;
            product *= (Abs(4 * x[j] - 2) + a) / (1 + a);
        }

        return product;
    }

    private static double CornerPeak(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int j = 0; j < x.Length; j++) sum += x[j] / (j + 1);
        return Pow(1 + 0.63 * sum, -11);
    }

    private static double NarrowPeak(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int j = 0; j < x.Length; j++) sum += (x[j] - 0.3 - 0.1 * j) * (x[j] - 0.3 - 0.1 * j);
        return Exp(-sum / (2 * 0.06 * 0.06));
    }

    private static double UniformDiffusion(ReadOnlySpan<double> x)
    {
        Span<double> centred = stackalloc double[x.Length];
        for (int j = 0; j < x.Length; j++) centred[j] = x[j] - 0.5;
        double sum = 0;
        for (int i = 0; i < Cells; i++) sum += (1 - (i + 0.5) / Cells) / (1 + Dot(Modes[i], centred));
        return sum / Cells;
    }

    private static double LognormalDiffusion(ReadOnlySpan<double> z)
    {
        double sum = 0;
        for (int i = 0; i < Cells; i++) sum += (1 - (i + 0.5) / Cells) * Exp(-Dot(Modes[i], z));
        return sum / Cells;
    }

    private static double Average(ReadOnlySpan<double> z)
    {
        Span<double> walk = stackalloc double[Weeks + 1];
        Weekly.Build(z, walk);
        double sum = 0;
        for (int k = 1; k <= Weeks; k++) sum += Exp(0.03 * k / Weeks + 0.2 * walk[k] / Sqrt(Weeks));
        return sum / Weeks;
    }

    private static double Mortgage(ReadOnlySpan<double> z)
    {
        Span<double> walk = stackalloc double[Months + 1];
        Monthly.Build(z, walk);
        double value = 0, discountedShare = 1 / 1.007;
        for (int k = 1; k <= Months; k++)
        {
            double rate = 0.007 * Exp(0.02 * walk[k] - 0.0002 * k), prepaid = 0.04 + 0.0222 * Atan(7 - 1500 * rate);
            value += (1 - prepaid + prepaid * Annuities[k - 1]) * discountedShare;
            discountedShare *= (1 - prepaid) / (1 + rate);
        }

        return value;
    }

    private static double Evidence(ReadOnlySpan<double> z)
    {
        double product = 1;
        for (int i = 0; i < Labels.Length; i++) product *= 2 / (1 + Exp(-Labels[i] * Dot(Regressors[i], z)));
        return product;
    }

    /// <summary>A walk of unit steps by the Brownian bridge: the end first, then midpoints level by level.</summary>
    private sealed class Walk
    {
        private readonly List<(int Left, int Middle, int Right, double Share, double Deviation)> midpoints = [];

        public Walk(int steps)
        {
            var gaps = new Queue<(int Left, int Right)>([(0, steps)]);
            while (gaps.TryDequeue(out (int Left, int Right) gap))
            {
                if (gap.Right - gap.Left < 2) continue;
                int middle = (gap.Left + gap.Right) / 2;
                double share = (double)(middle - gap.Left) / (gap.Right - gap.Left);
                midpoints.Add((gap.Left, middle, gap.Right, share, Sqrt(share * (gap.Right - middle))));
                gaps.Enqueue((gap.Left, middle));
                gaps.Enqueue((middle, gap.Right));
            }
        }

        public void Build(ReadOnlySpan<double> z, Span<double> walk)
        {
            walk[0] = 0;
            walk[^1] = Sqrt(z.Length) * z[0];
            for (int k = 0; k < midpoints.Count; k++)
            {
                (int left, int middle, int right, double share, double deviation) = midpoints[k];
                walk[middle] = (1 - share) * walk[left] + share * walk[right] + deviation * z[k + 1];
            }
        }
    }
}
