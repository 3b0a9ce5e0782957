using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// A centre and a unit for each output, from some of its values. The centre keeps a large mean from multiplying the errors, and the
/// unit keeps the squares in range.
/// </summary>
internal sealed class OutputScales(int outputs)
{
    // Values that differ by no more than this share are the same but for rounding.
    private const double Rounding = 8 * DoubleDouble.Roundoff;

    private readonly double[] firsts = new double[outputs], sums = new double[outputs], reaches = new double[outputs];

    public double[] Centres { get; } = new double[outputs];

    /// <summary>The calls that it has taken in.</summary>
    public long Count { get; private set; }

    public bool AreAllConstant => Enumerable.Range(0, outputs).All(IsConstant);

    /// <summary>Takes in one call's outputs, unless it was skipped.</summary>
    public void Add(ReadOnlySpan<double> values)
    {
        if (double.IsNaN(values[0])) return;
        if (Count++ == 0) values.CopyTo(firsts);
        for (int c = 0; c < outputs; c++)
        {
            sums[c] += values[c] - firsts[c];
            reaches[c] = Math.Max(reaches[c], Math.Abs(values[c] - firsts[c]));
            Centres[c] = firsts[c] + sums[c] / Count;
        }
    }

    /// <summary>An output that has been constant may yet vary, and then only its own size can serve.</summary>
    public double Unit(int output) => !IsConstant(output) ? reaches[output] : Centres[output] == 0 ? 1 : Math.Abs(Centres[output]);

    /// <summary>A value less the centre, in the unit.</summary>
    public double Scaled(int output, double value) => Difference(output, value, Centres[output]);

    /// <summary>From each call's outputs, to a row of scaled values for each output.</summary>
    public double[][] Rows(double[][] calls) => [.. Centres.Select((_, c) => Array.ConvertAll(calls, values => Scaled(c, values[c])))];

    /// <summary>In the unit. The rounding of a constant output is no difference.</summary>
    public double Difference(int output, double value, double from)
    {
        double difference = (value - from) / Unit(output);
        return IsConstant(output) && Centres[output] != 0 && Math.Abs(difference) <= 2 * Rounding ? 0 : difference;
    }

    private bool IsConstant(int output) => reaches[output] <= Rounding * Math.Abs(Centres[output]);
}
