using System.Buffers;
using System.Runtime.CompilerServices;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>The integrand of the small probability of leaving a box, over a bound on it (Owen, Maximov and Chertkov).</summary>
/// <remarks>
/// It picks an exit by its probability, draws a point that takes it, and gives the exits' total probability over the number
/// that the point takes. That varies only within a factor of their number, however rare they are.
/// </remarks>
internal sealed class ExitIntegrand
{
    private readonly StandardBox box;
    private readonly Exit[] exits;
    private readonly double[][] rows;
    private readonly double[] zeroMeans;
    private readonly int[] places;
    private readonly StudentScale? student;
    private readonly int rank;

    public ExitIntegrand(StandardBox box, Conditioning conditioning, Exits all, double freedom)
    {
        Constraint[] constraints = [.. conditioning.Pivots.Concat(conditioning.Dependents).OrderBy(row => row.Earlier.Length)];
        Dictionary<int, int> placeOf = constraints.Index().ToDictionary(entry => entry.Item.Index, entry => entry.Index);
        (this.box, exits, rank) = (box, all.All, conditioning.Pivots.Count);
        rows = [.. constraints.Select(row => (double[])[.. row.Earlier, row.Own])];
        zeroMeans = new double[rows.Length];
        places = Array.ConvertAll(exits, exit => placeOf[exit.Index]);
        double nearest = exits.Min(exit => exit.Bound);
        student = double.IsFinite(freedom) ? new(freedom, StudentScale.Guess(freedom, nearest), TotalAt) : null;
        LogBound = student?.LogBound ?? TotalAt(1).Log;
    }

    public double LogBound { get; }

    /// <summary>The choice of the exit and how far beyond it, any scale, and the independent normal variables.</summary>
    public int Dimension => First + rank;

    private int First => student is null ? 1 : 2;

    [MethodImpl(Lanes.Hot)]
    public void Evaluate(PointBlock u, Span<double> values)
    {
        int count = u.Count;
        double[] rented = ArrayPool<double>.Shared.Rent((2 + rank + rows.Length + exits.Length) * count);
        Span<double> scales = rented.AsSpan(0, count), logs = rented.AsSpan(count, count), normals = rented.AsSpan(2 * count, rank * count);
        Span<double> free = rented.AsSpan((2 + rank) * count, rows.Length * count);
        Span<double> chances = rented.AsSpan((2 + rank + rows.Length) * count, exits.Length * count);
        scales.Fill(1);
        logs.Fill(-LogBound);
        student?.Draw(u[1], scales, logs);
        for (int k = 0; k < rank; k++) NormalQuantiles.Of(u[First + k], normals[(k * count)..], DoubleDouble.Roundoff);
        BlockProduct.Rows(zeroMeans, rows, normals, free);
        for (int e = 0; e < exits.Length; e++) Columns.Affine(0, -exits[e].Bound, scales, chances[(e * count)..]);
        NormalCdf.Of(chances, chances);
        for (int i = 0; i < count; i++) values[i] = AtPoint(u[0][i], scales[i], free[i..], chances[i..], count);
        VectorMath.MultiplyByExp(logs, values);
        ArrayPool<double>.Shared.Return(rented);
    }

    // The exits' probabilities lie end to end, so one uniform picks both the exit and the tail probability beyond it.
    [MethodImpl(Lanes.Hot)]
    private double AtPoint(double u, double scale, ReadOnlySpan<double> free, ReadOnlySpan<double> chances, int stride)
    {
        double total = 0;
        for (int e = 0; e < exits.Length; e++) total += chances[e * stride];
        (int picked, double tail) = (0, u * total);
        for (; picked < exits.Length - 1 && tail >= chances[picked * stride]; picked++) tail -= chances[picked * stride];

        // The other variables follow the picked one by their correlations with it.
        double quantile = StandardNormal.InverseCdf(Math.Clamp(tail, 1e-300, 1));
        double move = -exits[picked].Sign * quantile - free[places[picked] * stride];
        double[] correlations = box.Correlation[exits[picked].Index];
        int taken = 1;
        for (int e = 0; e < exits.Length; e++)
        {
            double x = free[places[e] * stride] + correlations[exits[e].Index] * move;
            taken += e != picked && exits[e].Sign * x > scale * exits[e].Bound ? 1 : 0;
        }

        return total / taken;
    }

    // The logarithm of the total for the bounds times a scale, and its derivative by the scale's logarithm.
    private (double Log, double Slope) TotalAt(double scale)
    {
        Truncated[] tails =
            Array.ConvertAll(exits, exit => Truncated.Of(scale * exit.Bound, double.PositiveInfinity, double.PositiveInfinity));
        double top = tails.Max(tail => tail.LogProbability), total = 0, slope = 0;
        foreach ((Truncated tail, Exit exit) in tails.Zip(exits))
        {
            double share = Math.Exp(tail.LogProbability - top);
            total += share;
            slope -= share > 0 ? share * tail.Mean * scale * exit.Bound : 0;
        }

        return (top + Math.Log(total), slope / total);
    }
}
