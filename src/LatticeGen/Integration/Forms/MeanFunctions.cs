using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Functions of the components' means, with errors from how each replication moves them.</summary>
/// <remarks>
/// This is the delta method without derivatives. A function is only ever called near the means, and in directions that the
/// replications took, so a variance that is small beside its mean's square stays positive.
/// </remarks>
internal sealed class MeanFunctions(IReadOnlyList<MeanFunction> functions) : Summary
{
    /// <summary>The work goes with the square of this.</summary>
    public const int MostComponents = 4096;

    /// <summary>How far a mean is moved to find a slope, where it has no rounding to go by.</summary>
    public const double LeastStep = 1e-300;

    // A component matters to a function where it can move it by this share of its half-width.
    private const double Material = 0.1;

    public IReadOnlyList<MeanFunction> Functions => functions;

    public override string Description => $"{functions.Count} functions of the means";

    public static IntegrationOptions With(IntegrationOptions? options, IReadOnlyList<MeanFunction> functions) =>
        (options ?? new()) with { Summary = new MeanFunctions(functions) };

    /// <summary>Refuses more replications than can be kept, as their deviations must be.</summary>
    public static void CheckRoom(int components, IntegrationOptions options) =>
        Require.InRange(options.Replications, 1, KeptReplications.MaxValues / (2 * components + 1), nameof(options.Replications));

    public override void Check(int components, IntegrationOptions options)
    {
        ArgumentNullException.ThrowIfNull(functions);
        Require.InRange(components, 1, MostComponents, nameof(components));
        Require.InRange(functions.Count, 1, MostComponents, "functions.Count");
        foreach (MeanFunction function in functions) ArgumentNullException.ThrowIfNull(function);
        CheckRoom(components, options);
    }

    public override Estimate[] Of(Estimate[] means, Func<double[][]> deviations)
    {
        double[] centre = Array.ConvertAll(means, mean => mean.Value);
        double[][] moves = deviations();
        double[] values = [.. functions.Select(function => function(centre))];
        Estimate[] results = [.. Errors(centre, moves).Select((error, f) => means[0] with
        {
            Value = values[f],
            StandardError = means[0].HasErrorEstimate ? error : double.PositiveInfinity,
            Verdict = new(EstimateWarnings.None, 1, 2 * DoubleDouble.Roundoff * Math.Abs(values[f]), 0),
        })];
        for (int c = 0; c < means.Length; c++) Inherit(results, means[c], centre, c);
        if (means[0].HasErrorEstimate) AllowForCurvature(results, means, centre, moves);
        bool allZero = Array.TrueForAll(means, mean => mean.Warnings.HasFlag(EstimateWarnings.OnlyZeros));
        return Array.ConvertAll(results, result =>
        {
            bool isLost = !double.IsFinite(result.Value) || (means[0].HasErrorEstimate && !double.IsFinite(result.HalfWidth));
            if (isLost || result.Warnings.HasFlag(EstimateWarnings.Nonlinear))
            {
                result = result with
                {
                    StandardError = double.PositiveInfinity,
                    Verdict = new(result.Warnings | EstimateWarnings.Nonlinear, 1, 0, 0),
                };
            }

            return allZero ? result.With(EstimateWarnings.OnlyZeros) : result;
        });
    }

    // The functions a step ahead of the centre, and a step behind it.
    private (double[] Ahead, double[] Behind) Across(double[] centre, double[] direction, double step)
    {
        double[] At(double t)
        {
            double[] point = [.. centre];
            Columns.AddScaled(t, direction, point);
            return [.. functions.Select(function => function(point))];
        }

        return (At(step), At(-step));
    }

    // Each replication's deviation is scaled to about one standard error.
    private IEnumerable<double> Errors(double[] centre, double[][] moves)
    {
        int count = moves[0].Length;
        double step = 1 / Math.Sqrt(count);
        var moments = new Moments[functions.Count];
        for (int r = 0; r < count; r++)
        {
            (double[] ahead, double[] behind) = Across(centre, Array.ConvertAll(moves, move => move[r]), step);
            for (int f = 0; f < moments.Length; f++)
            {
                double change = (ahead[f] - behind[f]) / (2 * step);
                bool isUsable = Math.Abs(change) < 1e290 && !double.IsNaN(moments[f].Scale);
                moments[f] = isUsable ? moments[f].With(change, r + 1) : new(0, double.NaN, 0);
            }
        }

        return moments.Select(moment => moment.StandardError(count));
    }

    // A component's rounding and its loss pass on through the function's slope, and its warnings where it matters.
    private void Inherit(Estimate[] results, Estimate mean, double[] centre, int component)
    {
        double[] axis = new double[centre.Length];
        axis[component] = 1;
        double step = Math.Max(16 * mean.Verdict.Rounding, LeastStep);
        (double[] ahead, double[] behind) = Across(centre, axis, step);
        for (int f = 0; f < results.Length; f++)
        {
            double slope = Math.Abs(ahead[f] - behind[f]) / (2 * step);
            if (slope == 0) continue;
            (EstimateWarnings warnings, double widening, double rounding, double loss) = results[f].Verdict;
            if (!(slope * mean.StandardError < Material * results[f].StandardError))
            {
                (warnings, widening) =
                    (warnings | (mean.Warnings & ~EstimateWarnings.OnlyZeros), Math.Max(widening, mean.Verdict.Widening));
            }

            results[f] = results[f] with
            {
                Verdict = new(warnings, widening, rounding + slope * mean.Verdict.Rounding, loss + slope * mean.Verdict.Loss),
            };
        }
    }

    // Each mean in turn goes to the ends of its interval, and the others follow as they are correlated with it. A bend
    // widens the function's interval. Slopes that disagree between the ends and the middle show a pole.
    private void AllowForCurvature(Estimate[] results, Estimate[] means, double[] centre, double[][] moves)
    {
        double[] bends = new double[results.Length], widths = Array.ConvertAll(results, result => result.HalfWidth);
        for (int c = 0; c < means.Length; c++)
        {
            if (!(means[c].Spread > means[c].Verdict.Rounding) || !moves[c].Any(double.IsNormal)) continue;
            double unit = moves[c].Max(Math.Abs);
            double[] own = Array.ConvertAll(moves[c], move => move / unit);
            double[] direction = Array.ConvertAll(moves, move => move.Zip(own, (a, b) => a * b).Sum());
            double step = means[c].Spread / direction[c];
            (double[] ahead, double[] behind) = Across(centre, direction, step);
            (double[] nearAhead, double[] nearBehind) = Across(centre, direction, step / 8);
            for (int f = 0; f < results.Length; f++)
            {
                double far = (ahead[f] - behind[f]) / 2, near = 4 * (nearAhead[f] - nearBehind[f]);
                double slight = Material * Math.Min(widths[f], Math.Abs(results[f].Value));
                double allowed = Math.Max(0.5 * Math.Max(Math.Abs(far), Math.Abs(near)), slight) + 16 * results[f].Verdict.Rounding;
                if (!(Math.Abs(far - near) <= allowed) || !double.IsFinite(far)) results[f] = results[f].With(EstimateWarnings.Nonlinear);
                bends[f] = Math.Max(bends[f], Math.Abs(ahead[f] - results[f].Value + (behind[f] - results[f].Value)) / 2);
            }
        }

        for (int f = 0; f < results.Length; f++)
        {
            Verdict verdict = results[f].Verdict;
            if (results[f].Spread > 0)
            {
                results[f] = results[f] with
                {
                    Verdict = verdict with { Widening = verdict.Widening * (1 + bends[f] / results[f].Spread) },
                };
            }
        }
    }
}
