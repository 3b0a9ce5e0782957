namespace LatticeGen;

/// <summary>The joint distribution of named inputs. Constants take the last coordinates, which a lattice serves least well.</summary>
internal sealed class InputMeasure : Measure
{
    private readonly InputDistribution[] distributions;
    private readonly int[] order;
    private readonly Measure? scores;
    private readonly string correlations = "";

    public InputMeasure(InputDistribution[] distributions, double[,]? correlation)
        : base(distributions.Length)
    {
        this.distributions = distributions;
        order = [.. Enumerable.Range(0, Dimension).OrderBy(j => distributions[j].IsConstant)];
        if (correlation is not null && IsCorrelated(correlation))
        {
            double[,] ordered = new double[Dimension, Dimension];
            for (int k = 0; k < ordered.Length; k++)
                ordered[k / Dimension, k % Dimension] = correlation[order[k / Dimension], order[k % Dimension]];
            scores = Gaussian(new double[Dimension], ordered, Factorization.Cholesky);
            correlations = ", correlations #" + Fingerprint.Of<double>([.. correlation.Cast<double>().Select(value => value + 0.0)]);
        }

        TakesNormals = scores is not null || Array.TrueForAll(distributions, distribution => distribution.OfScore is not null);
    }

    internal override bool TakesNormals { get; }

    internal override bool IsIndependent => scores is null;

    internal override void Apply(Span<double> source, Span<double> points, Span<double> weights)
    {
        int count = weights.Length;
        if (scores is not null)
        {
            scores.Apply(source, points, weights);
            points[..(Dimension * count)].CopyTo(source);
        }

        for (int k = 0; k < Dimension; k++)
        {
            InputDistribution distribution = distributions[order[k]];
            Func<double, double>? ofScore = TakesNormals ? distribution.OfScore : null;
            Span<double> own = source.Slice(k * count, count), values = points.Slice(order[k] * count, count);
            if (TakesNormals && ofScore is null) NormalCdf.Of(own, own);
            for (int i = 0; i < count; i++) values[i] = ofScore?.Invoke(own[i]) ?? distribution.Quantile(own[i]);
        }
    }

    internal override int SourceOf(int variable) => Array.IndexOf(order, variable);

    internal override string Describe() => $"inputs {string.Join(", ", distributions.AsEnumerable())}{correlations}";

    private bool IsCorrelated(double[,] correlation)
    {
        Require.Square(correlation, Dimension, nameof(correlation), like: "the inputs");
        for (int j = 0; j < Dimension; j++)
        {
            if (!(Math.Abs(correlation[j, j] - 1) <= 1e-12))
                throw Require.Invalid(nameof(correlation), $"correlation[{j}, {j}] must be 1, but is {correlation[j, j]}.");
        }

        return correlation.Cast<double>().Count(value => value != 0) > Dimension;
    }
}
