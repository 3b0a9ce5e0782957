using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Points to fit at.</summary>
/// <param name="Variables">A column for each.</param>
/// <param name="Factors">What multiplies the polynomial at each point.</param>
/// <param name="Targets">A column for each component.</param>
internal sealed record FitRows(double[][] Variables, double[] Factors, double[][] Targets)
{
    public int Count => Factors.Length;

    /// <summary>How many of them a fit takes, evenly spaced.</summary>
    public int Used { get; init; } = Factors.Length;

    /// <summary>What a polynomial leaves of a component.</summary>
    public double[] Residual(int component, Polynomial fit, bool isNormal)
    {
        double[] values = new double[Count];
        new PolynomialEvaluator(fit, isNormal).Evaluate(Variables, values);
        Columns.Multiply(values, Factors, values);
        Columns.Affine(0, -1, values, values);
        Columns.AddScaled(1, Targets[component], values);
        return values;
    }
}

/// <summary>
/// Values to be matched by a factor times a polynomial. Every fifth row is held back and put last, to judge what was
/// fitted on the others.
/// </summary>
internal sealed class FitData : IDisposable
{
    private readonly IReadOnlyList<FitRows> samples;
    private readonly (int From, int To)[][] moves;
    private readonly List<ArraySegment<double>>?[] basis;
    private readonly ColumnStore store;

    /// <param name="samples">Their rows, one sample after another.</param>
    /// <param name="isNormal">Which basis to use.</param>
    public FitData(IReadOnlyList<FitRows> samples, bool isNormal)
    {
        int count = samples.Sum(sample => sample.Used), row = 0;
        (this.samples, IsNormal, Rows, Training, store) = (samples, isNormal, count, count - count / 5, new(count));
        moves = [.. samples.Select(sample => new (int, int)[sample.Used])];
        foreach ((FitRows sample, (int, int)[] own) in samples.Zip(moves))
        {
            for (int i = 0; i < own.Length; i++, row++)
                own[i] = ((int)((long)i * sample.Count / own.Length), row % 5 == 4 ? Training + row / 5 : row - row / 5);
        }

        MaxDegree = isNormal ? 6 : 14;
        Factors = Arrange(sample => sample.Factors);
        basis = new List<ArraySegment<double>>[samples[0].Variables.Length];
    }

    public int Variables => basis.Length;

    public int Rows { get; }

    public int Training { get; }

    public bool IsNormal { get; }

    /// <summary>What multiplies the polynomial in each row.</summary>
    public ArraySegment<double> Factors { get; }

    /// <summary>High degrees in a normal variable only fit its few extreme points.</summary>
    public int MaxDegree { get; init; }

    /// <summary>A component's values, in the order of the rows here.</summary>
    public double[] Target(int component) => [.. Arrange(sample => sample.Targets[component])];

    public ArraySegment<double> Column(Factor factor) => Known(factor.Variable, factor.Degree)[factor.Degree - 1];

    public double TrainingError(double[] residual) => Dense.Dot(residual.AsSpan(0, Training), residual) / Training;

    /// <summary>The mean square on the rows held back. It is never taken to be below that on the others.</summary>
    public double TestError(double[] residual)
    {
        ReadOnlySpan<double> held = residual.AsSpan(Training);
        return Math.Max(TrainingError(residual), Dense.Dot(held, held) / Math.Max(1, held.Length));
    }

    public void Dispose() => store.Dispose();

    private ArraySegment<double> Arrange(Func<FitRows, double[]> partOf)
    {
        ArraySegment<double> column = store.Take();
        Span<double> arranged = column;
        foreach ((double[] part, (int, int)[] own) in samples.Select(partOf).Zip(moves))
        {
            foreach ((int from, int to) in own) arranged[to] = part[from];
        }

        return column;
    }

    private List<ArraySegment<double>> Known(int variable, int degree)
    {
        List<ArraySegment<double>> known = basis[variable] ??= [First(variable)];
        for (int k = known.Count; k < degree; k++)
        {
            known.Add(store.Take());
            Basis.Next(IsNormal, k, known[0], k == 1 ? [] : known[k - 2], known[k - 1], known[k]);
        }

        return known;
    }

    private ArraySegment<double> First(int variable)
    {
        ArraySegment<double> column = Arrange(sample => sample.Variables[variable]);
        Basis.Fill(column, IsNormal, degree: 1, column, Rows);
        return column;
    }
}
