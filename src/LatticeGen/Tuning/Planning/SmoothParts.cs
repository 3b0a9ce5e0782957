using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Low powers of single periodized variables. A lattice integrates them all but exactly, yet they are loud at every frequency
/// of a <see cref="Spectrum"/>, so a trial is judged without them.
/// </summary>
internal sealed class SmoothParts
{
    private const int MostVariables = 16, Degree = 3, Sweeps = 3;

    // A power must explain this many times what chance gives one.
    private const double Significance = 12;

    private readonly double[][] columns = [];

    public SmoothParts(TuningData plan, PointSet set, double[] factors, CancellationToken cancellation)
    {
        if (plan.Form.Strata(plan.Points) is not null) return;
        int[] variables =
        [
            .. Enumerable.Range(0, plan.Dimension).Where(j => plan.Maps[j] is not (TuningData.NoMap or TuningData.EdgeMap))
                .OrderByDescending(j => plan.Weights[j]).Take(Math.Min(MostVariables, set.N / (4 * Degree))),
        ];
        int n = set.N;
        double[][] mapped = TunedPipeline.Variables(set, [new CoordinateMaps(plan.Maps, isNormal: false)], variables, cancellation);
        columns = [.. mapped.SelectMany(u =>
        {
            double[] table = new double[Degree * n];
            Basis.Fill(u, isNormal: false, Degree, table, n);
            return table.Chunk(n).Select(power => Dense.Normalized(Dense.Product(power, factors)));
        })];
    }

    /// <summary>The columns are nearly orthogonal on a lattice, so a few sweeps fit them.</summary>
    public double[] TakenOff(double[] values)
    {
        double[] rest = Dense.Standardized(values);
        if (rest.Length == 0) return values;
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            double chance = Dense.Dot(rest, rest) / rest.Length;
            foreach (double[] column in columns)
            {
                double along = Dense.Dot(column, rest);
                if (along * along > Significance * chance) Columns.AddScaled(-along, column, rest);
            }
        }

        Columns.Affine(0, Dense.Deviation(values), rest, rest);
        return rest;
    }
}
