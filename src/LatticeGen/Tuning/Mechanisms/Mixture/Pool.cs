using LatticeGen.Core;

namespace LatticeGen;

/// <summary>What the next mixture is fitted to.</summary>
/// <param name="Cloud">Null where no point has met anything.</param>
/// <param name="Sizes">The logarithm of the integrand's size at each of the cloud's points.</param>
/// <param name="Hits">The points that met something.</param>
/// <param name="Power">What their weights were raised to, so that enough of them count.</param>
/// <param name="IsFinal">Whether the sizes are the integrand's own, and not a step towards them.</param>
internal sealed record Aim(Cloud? Cloud, double[] Sizes, int Hits, double Power, bool IsFinal)
{
    /// <summary>The effective number of points before any were merged.</summary>
    public double Effective { get; init; }

    /// <summary>Below 1, the cloud still has some of the width that its points were drawn with.</summary>
    public double Fidelity { get; init; }
}

/// <summary>
/// All rounds of a search as one sample, in normal variables. Each point is weighed against the sum of all the distributions
/// that were drawn from, so a poor round does no harm.
/// </summary>
internal sealed class Pool(Reading reading, int d)
{
    /// <summary>The coordinates that it holds at most: 64 MB.</summary>
    public const int Capacity = 1 << 23;

    private const int Halvings = 12;
    private const double Even = 1.5, Crowded = 0.3;

    private readonly List<(Sample Sample, double[] Points, double[] Density, Form Form, int Size)> rounds = [];

    public int Count => rounds.Sum(round => round.Sample.Count);

    private Sample[] Samples => [.. rounds.Select(round => round.Sample)];

    // What each point stands for.
    private double[] Weights { get; set; } = [];

    /// <param name="sample">The values.</param>
    /// <param name="points">Coordinate by coordinate.</param>
    /// <param name="form">What they were drawn from.</param>
    /// <param name="size">The size that its strata were made for.</param>
    public void Add(Sample sample, double[] points, Form form, int size)
    {
        rounds.Add((sample, points, new double[sample.Count], form, size));
        foreach ((int r, (Sample other, double[] theirs, double[] density, Form drawn, int madeFor)) in rounds.Index())
        {
            Columns.AddScaled(sample.Count, Ratios(form, size, theirs), density);
            if (r < rounds.Count - 1) Columns.AddScaled(other.Count, Ratios(drawn, madeFor, points), rounds[^1].Density);
        }

        Weights = [.. rounds.SelectMany(round => round.Density).Select(density => 1 / density)];
    }

    /// <param name="wanted">The effective number of points that a fit needs.</param>
    /// <param name="most">The points that the cloud may have. Lighter ones are merged.</param>
    public Aim Aim(int wanted, int most)
    {
        double[] weights = Weights;
        (double[] own, bool isFinal) = reading.LogSizes(Samples, weights, wanted);
        int[] hits = [.. Enumerable.Range(0, own.Length).Where(i => double.IsFinite(own[i]) && weights[i] > 0)];
        if (hits.Length == 0) return new(null, [], 0, 0, isFinal);
        double[] sizes = Array.ConvertAll(hits, i => own[i]), stands = Array.ConvertAll(hits, i => Math.Log(weights[i]));
        double[] both = [.. sizes.Zip(stands, (size, weight) => size + weight)], none = new double[hits.Length];
        double enough = Math.Min(wanted, (hits.Length + 1) / 2.0);

        // Flatter sizes lead to the mass without a bias. Only where the points' own weights are too uneven do those give way too.
        bool isEven = Dense.EffectiveCount(Raised(stands, none, 1)) > Even * enough;
        double power = isEven ? PowerFor(sizes, stands, enough) : PowerFor(both, none, enough);
        double[] tempered = isEven ? Raised(sizes, stands, power) : Raised(both, none, power);
        double least = Columns.Sum(tempered) / most, gathered = least / 2;
        var kept = new List<(int Index, double Weight)>();
        for (int k = 0; k < hits.Length; k++)
        {
            if (tempered[k] < least && (gathered += tempered[k]) < least) continue;
            if (tempered[k] < least) gathered -= least;
            kept.Add((hits[k], Math.Max(tempered[k], least)));
        }

        double total = kept.Sum(point => point.Weight);
        var cloud = new Cloud(Gather([.. kept.Select(point => point.Index)]), [.. kept.Select(point => point.Weight / total)]);
        return new(cloud, [.. kept.Select(point => own[point.Index])], hits.Length, power, isFinal)
        {
            Fidelity = isEven ? 1 : power,
            Effective = Dense.EffectiveCount(tempered),
        };
    }

    /// <summary>The points from some index on, each with the logarithm of the integrand's size for a weight.</summary>
    public Cloud Sizes(int first) =>
        new(Gather([.. Enumerable.Range(first, Count - first)]), reading.LogSizes(Samples, Weights, 0).Logs[first..]);

    /// <summary>The points that stand for much, since few have fallen near them.</summary>
    public IEnumerable<int> Sparse() => Weights.Index().Where(point => point.Item * Count > Crowded).Select(point => point.Index);

    /// <summary>The mean square of the integrand's weighted size under a form, over the square of its mean.</summary>
    public double SecondMoment(Form form, int size)
    {
        double[] weights = Weights, logs = reading.LogSizes(Samples, weights, 0).Logs;
        Columns.Affine(-logs.Zip(weights, (log, weight) => log + Math.Log(weight)).Max(), 1, logs, logs);
        double[] ratios = [.. rounds.SelectMany(round => Ratios(form, size, round.Points))];
        double mean = 0, squares = 0;
        for (int i = 0; i < logs.Length; i++)
        {
            double value = Math.Exp(Math.Min(logs[i], 700)), part = value * weights[i];
            (mean, squares) = (mean + part, squares + part * (value / ratios[i]));
        }

        return squares / mean / mean;
    }

    // exp(power * logs + fixed), over its largest.
    private static double[] Raised(double[] logs, double[] others, double power)
    {
        double[] exponents = [.. others], raised = new double[logs.Length];
        Columns.AddScaled(power, logs, exponents);
        Columns.Affine(-exponents.Max(), 1, exponents, exponents);
        Columns.Clamp(exponents, -300, 0);
        Array.Fill(raised, 1);
        VectorMath.MultiplyByExp(exponents, raised);
        return raised;
    }

    // By bisection of its logarithm, since a log-likelihood can span millions.
    private static double PowerFor(double[] logs, double[] others, double wanted)
    {
        bool IsEnough(double power) => Dense.EffectiveCount(Raised(logs, others, power)) >= wanted;
        if (IsEnough(1)) return 1;
        double low = -Math.Log(1 + 4 * (logs.Max() - logs.Min())), high = 0;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = IsEnough(Math.Exp(middle)) ? (middle, high) : (low, middle);
        }

        return Math.Exp(low);
    }

    private double[] Ratios(Form form, int size, double[] points)
    {
        int count = points.Length / d;
        double[] ratios = new double[count];
        double[][] turn = form.Part<RotationPart>()?.Reflections ?? [];
        if (form.Part<MixturePart>() is not { } part) Array.Fill(ratios, 1);
        else new MixtureDensity(part, size, d).Ratios(Reflections.TurnBack(turn, points, count), ratios);
        return ratios;
    }

    private double[] Gather(int[] rising)
    {
        double[] gathered = new double[d * rising.Length];
        for (int k = 0, r = 0, first = 0; k < rising.Length; k++)
        {
            while (rising[k] >= first + rounds[r].Sample.Count) first += rounds[r++].Sample.Count;
            (double[] points, int count) = (rounds[r].Points, rounds[r].Sample.Count);
            for (int j = 0; j < d; j++) gathered[j * rising.Length + k] = points[j * count + rising[k] - first];
        }

        return gathered;
    }
}
