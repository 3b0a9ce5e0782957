using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LatticeGen.Core;

/// <summary>A score for each value of the next component, to be had in three ways. The arrays are valid until the next call.</summary>
internal interface IScores
{
    /// <summary>Scores this close count as equal. It exceeds the error of <see cref="Exactly"/>.</summary>
    double Tolerance { get; }

    /// <summary>All scores, and a bound on their error, which is far above that of <see cref="Precisely"/>.</summary>
    (ArraySegment<double> Values, double Error) Roughly();

    /// <summary>All scores, with the same bits on every machine, and a bound on their error.</summary>
    (ArraySegment<DoubleDouble> Values, double Error) Precisely();

    /// <summary>One score, in O(N), with the same bits on every machine.</summary>
    DoubleDouble Exactly(int index);
}

/// <summary>Finds the value of a given rank among the scores. Equal scores rank by index.</summary>
/// <remarks>
/// The exact scores decide. The rough ones, and then the precise ones, only rule out values that provably cannot have
/// that rank. Where even the precise ones leave a crowd, all at the limit of double-double, they decide themselves.
/// The crowd that they leave lies within the rough one, so no machine's rough scores can change the outcome.
/// </remarks>
internal static class Ranking
{
    // About as many exact scores as all the precise ones cost. It can decide a table: never change it.
    private const int MaxExact = 128;

    private const int Run = 1 << 13;
    private const double Margin = 2.01;

    /// <summary>The index of the score with this rank, 0 for the least.</summary>
    public static int Pick(IScores scores, int rank, int threads = 1)
    {
        (ArraySegment<double> rough, double roughError) = scores.Roughly();
        (List<int> near, int below) = rank == 0
            ? (NearLeast(rough, Margin * roughError, threads), 0)
            : Near(rough, Select(rough, rank), Margin * roughError);
        if (near.Count <= MaxExact) return Settle(near, scores.Exactly, rank - below, scores.Tolerance);

        (ArraySegment<DoubleDouble> precise, double preciseError) = scores.Precisely();
        (near, below) = Near(precise, Select(precise, rank), Margin * preciseError + 2 * scores.Tolerance);
        return Settle(near, near.Count <= MaxExact ? scores.Exactly : index => precise.AsSpan()[index], rank - below, scores.Tolerance);
    }

    // Only the runs whose own least is within reach are read a second time.
    private static List<int> NearLeast(ArraySegment<double> values, double reach, int threads)
    {
        double[] leasts = new double[(values.Count + Run - 1) / Run];
        Workers.For(leasts.Length, leasts.Length < 16 ? 1 : threads, (run, _) => leasts[run] = Least(Part(run)), CancellationToken.None);
        double least = leasts.Min();
        var near = new List<int>();
        for (int run = 0; run < leasts.Length && near.Count <= MaxExact; run++)
        {
            if (leasts[run] <= least + reach) near.AddRange(Near(Part(run), least, reach).Near.Select(index => run * Run + index));
        }

        return near;

        ReadOnlySpan<double> Part(int run) => values.AsSpan().Slice(run * Run, Math.Min(Run, values.Count - run * Run));
    }

    private static int Settle(List<int> indices, Func<int, DoubleDouble> score, int rank, double tolerance)
    {
        if (indices.Count == 1) return indices[0];
        DoubleDouble[] values = [.. indices.Select(score)];
        (List<int> tied, int below) = Near(values, Select(values, rank), tolerance);
        return indices[tied[rank - below]];
    }

    // The indices within reach of the pivot, though not many more than are of any use, and the count of those below.
    [MethodImpl(Lanes.Hot)]
    private static (List<int> Near, int Below) Near(ReadOnlySpan<double> values, double pivot, double reach)
    {
        var near = new List<int>();
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> low = new(pivot - reach), high = new(pivot + reach);
        Vector<long> lowCounts = default;
        int below = 0, width = Vector<double>.Count;
        for (int v = 0; v <= vectors.Length && near.Count <= MaxExact; v++)
        {
            if (v < vectors.Length && Vector.EqualsAll(Vector.LessThanOrEqual(vectors[v], high), Vector.LessThan(vectors[v], low)))
            {
                lowCounts -= Vector.LessThan(vectors[v], low);
                continue;
            }

            for (int i = v * width; i < Math.Min(values.Length, (v + 1) * width); i++)
            {
                if (values[i] < pivot - reach) below++;
                else if (values[i] <= pivot + reach) near.Add(i);
            }
        }

        below += (int)Vector.Dot(lowCounts, Vector<long>.One);
        return (near, below);
    }

    [MethodImpl(Lanes.Hot)]
    private static (List<int> Near, int Below) Near(ReadOnlySpan<DoubleDouble> values, DoubleDouble pivot, double reach)
    {
        var near = new List<int>();
        int below = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double distance = (values[i].Hi - pivot.Hi) + (values[i].Lo - pivot.Lo);
            if (distance < -reach) below++;
            else if (distance <= reach) near.Add(i);
        }

        return (near, below);
    }

    [MethodImpl(Lanes.Hot)]
    private static DoubleDouble Select(ReadOnlySpan<DoubleDouble> values, int rank)
    {
        double[] highParts = new double[values.Length];
        for (int i = 0; i < values.Length; i++) highParts[i] = values[i].Hi;
        double hi = Select(highParts, rank);
        var lowParts = new List<double>();
        foreach (DoubleDouble value in values)
        {
            if (value.Hi < hi) rank--;
            else if (value.Hi == hi) lowParts.Add(value.Lo);
        }

        return new(hi, Select(lowParts.ToArray(), rank));
    }

    // The value of a rank. A sample brackets it, so that only the few values in the bracket need sorting.
    [MethodImpl(Lanes.Hot)]
    private static double Select(ReadOnlySpan<double> values, int rank)
    {
        if (rank == 0) return Least(values);
        int step = 1 + (int)Math.Sqrt(values.Length) / 16;
        double[] sample = new double[(values.Length + step - 1) / step];
        for (int i = 0; i < sample.Length; i++) sample[i] = values[i * step];
        Array.Sort(sample);
        for (int reach = 1 + (int)Math.Sqrt(sample.Length), at = rank / step; ; reach *= 2)
        {
            double low = at < reach ? double.NegativeInfinity : sample[at - reach];
            double high = at + reach >= sample.Length ? double.PositiveInfinity : sample[at + reach];
            var inside = new List<double>();
            int below = 0;
            foreach (double value in values)
            {
                below += value < low ? 1 : 0;
                if (value >= low & value <= high) inside.Add(value);
            }

            if (rank < below || rank >= below + inside.Count) continue;
            inside.Sort();
            return inside[rank - below];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static double Least(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> lanes = new(double.PositiveInfinity);
        foreach (Vector<double> vector in vectors)
        {
            if (Vector.LessThanAny(vector, lanes)) lanes = Vector.Min(vector, lanes);
        }

        double least = double.PositiveInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++) least = Math.Min(least, lanes[lane]);
        foreach (double value in values.Slice(vectors.Length * Vector<double>.Count)) least = Math.Min(least, value);
        return least;
    }
}
