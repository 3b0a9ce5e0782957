using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Fourier sums at chosen frequencies k / n, by the recurrence s_j = v_j + 2 cos(2 pi k / n) s_(j-1) - s_(j-2).</summary>
internal sealed class Goertzel
{
    private readonly double[] twiceCos;

    public Goertzel(int[] frequencies, int n)
    {
        Count = frequencies.Length;
        twiceCos = new double[Lanes.RoundUp(Count, 4 * Lanes.Widest)];
        for (int f = 0; f < Count; f++) twiceCos[f] = 2 * Math.Cos(2 * Math.PI * frequencies[f] / n);
    }

    public int Count { get; }

    /// <summary>|sum_j v_j exp(2 pi i k j / n)|^2 for each frequency.</summary>
    public double[] Powers(double[] values) =>
        Finish(values, (twice, last, before) => last * last + before * before - twice * last * before);

    /// <summary>sum_j v_j cos(2 pi k j / n) for each frequency, where the values are v_m down to v_1.</summary>
    public double[] CosineSums(double[] falling) => Finish(falling, (twice, last, before) => twice / 2 * last - before);

    // Four vectors of frequencies at once hide the latency of a step.
    [MethodImpl(Lanes.Hot)]
    private static void Run<T>(double[] values, double[] twiceCos, double[] last, double[] before)
        where T : struct, ILaneMath<T>
    {
        T lanes = default;
        int width = lanes.Count;
        for (int f = 0; f < twiceCos.Length; f += 4 * width)
        {
            ref double from = ref twiceCos[f];
            T a = lanes.Load(ref from, 0), b = lanes.Load(ref from, width);
            T c = lanes.Load(ref from, 2 * width), d = lanes.Load(ref from, 3 * width);
            T a1 = 0, a2 = 0, b1 = 0, b2 = 0, c1 = 0, c2 = 0, d1 = 0, d2 = 0;
            foreach (double value in values)
            {
                (a1, a2) = (value - a2 + a * a1, a1);
                (b1, b2) = (value - b2 + b * b1, b1);
                (c1, c2) = (value - c2 + c * c1, c1);
                (d1, d2) = (value - d2 + d * d1, d1);
            }

            Lanes.StorePair(a1, b1, ref last[f], 0, width);
            Lanes.StorePair(c1, d1, ref last[f], 2 * width, width);
            Lanes.StorePair(a2, b2, ref before[f], 0, width);
            Lanes.StorePair(c2, d2, ref before[f], 2 * width, width);
        }
    }

    private double[] Finish(double[] values, Func<double, double, double, double> result)
    {
        double[] last = new double[twiceCos.Length], before = new double[twiceCos.Length];
        if (Lanes.Use512) Run<Lanes512>(values, twiceCos, last, before);
        else Run<NativeLanes>(values, twiceCos, last, before);
        for (int f = 0; f < Count; f++) last[f] = result(twiceCos[f], last[f], before[f]);
        return last[..Count];
    }
}
