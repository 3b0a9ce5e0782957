namespace LatticeGen.Core;

/// <summary>
/// One distribution of a mixture. The shaped variables are x = Centre + sum_k t_k Axes[k], for independent logistic t_k, whose
/// tails are heavier than any normal one's. All other variables are normal. With no centre, so are the shaped ones.
/// </summary>
/// <param name="Share">Of the points.</param>
/// <param name="Spread">The standard deviation of its normal variables.</param>
/// <param name="Centre">m numbers, or none.</param>
/// <param name="Axes">m vectors of m numbers, or none.</param>
internal sealed record MixtureComponent(double Share, double Spread, double[] Centre, double[][] Axes)
{
    /// <summary>Along a shorter axis, rounding in x would change the density by more than a millionth.</summary>
    public const double ShortestAxis = 1e-9;

    public const double LeastSpread = 0.01, MostSpread = 10, LongestAxis = 40;

    // The volume of the axes as unit vectors, below which their inverse loses too many digits.
    private const double LeastVolume = 0.01;

    public static MixtureComponent Normal(double share, double spread) => new(share, spread, [], []);

    public static MixtureComponent Read(TuningLines lines, int m)
    {
        string[] words = lines.Words("component", 2, 2 + m + m * m);
        (double share, double spread) = (lines.Between(words[0], 1e-6, 1), lines.Between(words[1], LeastSpread, MostSpread));
        if (words.Length == 2) return Normal(share, spread);
        if (words.Length < 2 + m + m * m) throw lines.Fail("a component has a centre and all of its axes, or neither");
        double[] Row(int k) => [.. words.Skip(2 + k * m).Take(m).Select(word => lines.Between(word, -LongestAxis, LongestAxis))];
        var component = new MixtureComponent(share, spread, Row(0), [.. Enumerable.Range(1, m).Select(Row)]);
        double[] lengths = Array.ConvertAll(component.Axes, axis => Math.Sqrt(axis.Sum(x => x * x)));
        return lengths.Min() > ShortestAxis / 2 && component.Inverted().LogVolume - lengths.Sum(Math.Log) > Math.Log(LeastVolume)
            ? component
            : throw lines.Fail("the axes of a component must be independent");
    }

    public string Line() => "component " + NumberText.Join(" ", [Share, Spread, .. Centre, .. Axes.SelectMany(axis => axis)]);

    /// <summary>The rows that give each t_k from x - Centre, and the logarithm of the volume that the axes span.</summary>
    public (double[][] Rows, double LogVolume) Inverted()
    {
        // Gauss and Jordan's elimination on [A | I].
        int m = Centre.Length;
        double[][] rows =
            [.. Enumerable.Range(0, m)
                .Select(i => Axes.Select(axis => axis[i]).Concat(Centre.Select((_, k) => k == i ? 1.0 : 0)).ToArray())];
        double logVolume = 0;
        for (int k = 0; k < m; k++)
        {
            int best = k;
            for (int i = k + 1; i < m; i++) best = Math.Abs(rows[i][k]) > Math.Abs(rows[best][k]) ? i : best;
            (rows[k], rows[best]) = (rows[best], rows[k]);
            double pivot = rows[k][k];
            logVolume += Math.Log(Math.Abs(pivot));
            for (int j = 0; j < 2 * m; j++) rows[k][j] /= pivot;
            for (int i = 0; i < m; i++)
            {
                double factor = i == k ? 0 : rows[i][k];
                for (int j = k; j < 2 * m; j++) rows[i][j] -= factor * rows[k][j];
            }
        }

        return (Array.ConvertAll(rows, row => row.Skip(m).ToArray()), logVolume);
    }
}
