using LatticeGen.Core;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace LatticeGen;

/// <summary>
/// Moves a normal distribution onto a peak or a rare event, by weighted moments over a few rounds. Its final width is the
/// one that would have served all the points seen best, so a background or a second peak keeps it wide.
/// </summary>
/// <param name="pilot">Draws the points.</param>
/// <param name="logSizes">The logarithm of the integrand's magnitude, at normal scores.</param>
/// <param name="mayBeEvent">Whether it has taken at most two values so far.</param>
internal sealed class Importance(Pilot pilot, Func<double[][], double[]> logSizes, bool mayBeEvent)
{
    private const int MostCorrelated = 24;

    // A scale falls by at most this factor in a round.
    private const double Narrowing = 2.5;

    // A map this much wider than its target has weights that vanish in the tails, which also makes the integrand periodic.
    private const double Widening = 1.2;

    private readonly int d = pilot.Dimension;
    private readonly List<Round> rounds = [];

    /// <summary>The largest logarithm of a weighted value in the last round.</summary>
    public double Top => rounds.Count == 0 ? double.NaN
        : rounds[^1].LogTargets.Select((target, i) => target - LogDensity(rounds[^1].Form, rounds[^1].Points[i])).Max();

    /// <summary>For the integrand that a scout has seen.</summary>
    public static Importance For(Pilot pilot, Scout scout) => new(pilot, points =>
    {
        Sample sample = pilot.EvaluateAt(points.Length, (i, point) => points[i].CopyTo(point), new(IsNormal: true));
        return [.. points.Select((_, i) => Math.Log(scout.Magnitude(sample, i)))];
    }, scout.Plateau is not null && scout.Sample.Values[0].Distinct().Count() <= 2);

    /// <summary>The form, or null where no point found anything.</summary>
    /// <param name="budget">The most evaluations.</param>
    /// <param name="planned">The rounds to spread them over. A small budget gets fewer, and a large one up to twice as many.</param>
    public Form? Fit(int budget, int planned = 8)
    {
        int size = Math.Min(Math.Max(budget / planned, Math.Min(budget / 4, 40)), Math.Min(4096, (1 << 18) / d));
        if (size < 12) return null;
        Form form = Standard(1);
        Form? tested = null;
        for (int settled = 0; rounds.Count < Math.Min(2 * planned - 2, budget / size) && settled < 3;)
        {
            Round round = Draw(form, size);
            if (tested is not null) tested = form;
            double[] logs = [.. round.LogTargets.Select((target, i) => target - LogDensity(form, round.Points[i]))];
            int live = logs.Count(double.IsFinite);
            if (live < 2)
            {
                if (tested is not null) break;
                form = Standard(Math.Min(1.0 + rounds.Count, 6));
                continue;
            }

            (double[] weights, bool whole) = Tempered(logs, Math.Min(Math.Max(size / 10.0, 7), 0.7 * live));
            Form next = Update(tested is null ? Standard(1) : form, round.Points, weights);
            (tested, form, settled) = (tested ?? Standard(1), next, whole ? settled + 1 : 0);
        }

        // The last update is left out: no point has been drawn since, so it would be judged on those that it was fitted to.
        return tested is null ? null : Safest(tested);
    }

    // The weights exp(beta log), with the largest beta up to 1 that leaves enough effective points.
    private static (double[] Weights, bool Whole) Tempered(double[] logs, double enough)
    {
        double top = logs.Max(), beta = 1;
        double[] At(double power) => Array.ConvertAll(logs, log => double.IsFinite(log) ? Math.Exp(power * (log - top)) : 0);
        while (beta > 1e-18 && Scout.EffectiveCount(At(beta)) < enough) beta *= 0.7;
        return (At(beta), beta == 1);
    }

    private static double LogDensity(Form form, double[] z)
    {
        double[] y = [.. z];
        Columns.AddScaled(-1, form.Shift, y);
        y = Rotation.TurnBack(form.Reflections, y);
        double sum = 0, product = 1;
        for (int j = 0; j < y.Length; j++)
        {
            sum += 0.5 * y[j] * y[j] / (form.Scales[j] * form.Scales[j]);
            product *= form.Scales[j];
            if (product is < 1e-100 or > 1e100) (sum, product) = (sum + Math.Log(product), 1);
        }

        return -sum - Math.Log(product);
    }

    private static double LogSum(IEnumerable<double> logs)
    {
        double[] all = [.. logs];
        double top = all.Max();
        return double.IsFinite(top) ? top + Math.Log(all.Sum(log => Math.Exp(log - top))) : top;
    }

    private Form Standard(double scale) => new(IsNormal: true) { Shift = new double[d], Scales = [.. Enumerable.Repeat(scale, d)] };

    private Round Draw(Form form, int size)
    {
        double[][] points = Array.ConvertAll(pilot.Draw(size, normal: true), y =>
        {
            double[] z = Rotation.Turn(form.Reflections, Dense.Product(y, form.Scales));
            Columns.AddScaled(1, form.Shift, z);
            return z;
        });
        rounds.Add(new(form, points, [.. logSizes(points).Zip(points, (log, z) => log - 0.5 * Dense.Dot(z, z))]));
        return rounds[^1];
    }

    private Form Update(Form before, double[][] points, double[] weights)
    {
        double total = weights.Sum(), effective = Scout.EffectiveCount(weights);
        double[] mean = new double[d];
        for (int i = 0; i < points.Length; i++) Columns.AddScaled(weights[i] / total, points[i], mean);
        double[][] centred =
            [.. Enumerable.Range(0, d).Select(j => points.Select((z, i) => Math.Sqrt(weights[i] / total) * (z[j] - mean[j])).ToArray())];
        double[] variances = Array.ConvertAll(centred, column => Dense.Dot(column, column));

        // In many variables the noise of all the estimates would add up, so those that may be noise are left alone.
        double noise = d > effective / 10 ? Math.Sqrt(2 * Math.Log(d + 1) / effective) : 0;
        double[] shift = [.. mean.Select((m, j) => Math.Abs(m) > 0.8 * noise * Math.Sqrt(variances[j]) ? Math.Clamp(m, -38, 38) : 0)];
        double least = mayBeEvent && IsFlat(weights) ? 1 : before.Scales.Min() / Narrowing;
        double Scale(double variance) => Math.Clamp(Math.Sqrt(Math.Max(variance, 0)), Math.Max(least, 1e-9), 10);

        var form = new Form(IsNormal: true) { Shift = shift };
        if (d > MostCorrelated || effective < 3 * d || Strongest(centred, variances) < Math.Max(0.25, 3.5 / Math.Sqrt(effective)))
        {
            return form with
            {
                Scales = Array.ConvertAll(variances, variance => Math.Abs(Math.Log(variance)) > 1.8 * noise ? Scale(variance) : 1),
            };
        }

        Evd<double> eigen = Matrix<double>.Build.Dense(d, d, (a, b) => Dense.Dot(centred[a], centred[b])).Evd(Symmetricity.Symmetric);
        int[] order = [.. Enumerable.Range(0, d).OrderByDescending(k => Math.Abs(Math.Log(Scale(eigen.EigenValues[k].Real))))];
        return form with
        {
            Scales = Array.ConvertAll(order, k => Scale(eigen.EigenValues[k].Real)),
            Reflections = Rotation.Onto(order[..^1].Select(k => eigen.EigenVectors.Column(k).ToArray())),
        };
    }

    // Whether the integrand stays about the same size off its plateau, as an event does. Its tails are then the measure's own.
    private bool IsFlat(double[] weights)
    {
        double[] sizes =
            [.. rounds[^1].LogTargets.Select((log, i) => log + 0.5 * Dense.Dot(rounds[^1].Points[i], rounds[^1].Points[i]))
                .Where((_, i) => weights[i] > 0).Order()];
        return sizes[sizes.Length * 3 / 4] - sizes[sizes.Length / 4] < 3;
    }

    private double Strongest(double[][] centred, double[] variances) => (
        from a in Enumerable.Range(0, d)
        from b in Enumerable.Range(0, a)
        select Math.Abs(Dense.Dot(centred[a], centred[b])) / Math.Sqrt(variances[a] * variances[b] + 1e-300)).DefaultIfEmpty(0).Max();

    // The second moment of target / density, estimated from every round's points as draws of their mixture.
    private Form? Safest(Form form)
    {
        (double[] Point, double Log)[] pooled =
        [
            .. from round in rounds
               from i in Enumerable.Range(0, round.Points.Length)
               where double.IsFinite(round.LogTargets[i])
               select (round.Points[i], 2 * round.LogTargets[i] - LogSum(rounds.Select(other => LogDensity(other.Form, round.Points[i])))),
        ];
        double Moment(Form other) => LogSum(pooled.Select(seen => seen.Log - LogDensity(other, seen.Point)));
        Form By(double factor, double kept) => form with
        {
            Shift = Array.ConvertAll(form.Shift, m => Dense.Round(kept * m, 6)),
            Scales = Array.ConvertAll(
                form.Scales, s => s == 1 ? 1 : Dense.Round(s > 1 ? Math.Pow(Widening * s, kept) : Math.Min(s * factor, Widening), 4)),
        };
        (Form best, double moment) = Enumerable.Range(0, 8).Select(k => By(Widening * Math.Pow(1.25, k * (k + 1) / 2), 1))
            .Concat([By(1e9, 0.7), By(1e9, 0.4)])
            .Select(other => (Form: other, Moment: Moment(other)))
            .Reverse().Aggregate((safer, bolder) => bolder.Moment < safer.Moment - 0.15 ? bolder : safer);
        return moment < Moment(Standard(1)) - Math.Log(1.5) ? best : null;
    }

    /// <summary>The logarithm of the integrand's magnitude times the normal density, at points drawn from a form.</summary>
    private sealed record Round(Form Form, double[][] Points, double[] LogTargets);
}
