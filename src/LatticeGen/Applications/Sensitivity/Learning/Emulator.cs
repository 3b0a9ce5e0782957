using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// A cheap stand-in for a model, in its outputs' scales. A network follows a few of the outputs, and its values are the signals.
/// Every output is then a sum of the signals, so hundreds of steps of a series cost little more than one.
/// </summary>
/// <param name="Network">Gives the signals.</param>
/// <param name="Loadings">For each output, the factor on each signal.</param>
/// <param name="Miss">How far the network is from calls that it was not trained on, as a share of their spread.</param>
internal sealed record Emulator(Surrogate Network, double[][] Loadings, double Miss)
{
    // Each signal widens the network. An output needs none of its own if the others leave less than this share of its square.
    private const int MostSignals = 8;
    private const double Explained = 1e-6;

    // Training draws no more examples than this in all its steps.
    private const int MostExamples = 1 << 18;

    // A variance lies further out in a tail than a mean does, so a signal may pass the values seen by so many times the usual room.
    private const double Room = 3;

    public int Signals => Network.Components;

    /// <summary>Null where there is nothing to learn.</summary>
    public static Emulator? Fit(IEnumerable<CallSet> sets, OutputScales scales, bool isNormal, long seed, CancellationToken cancellation)
    {
        CallSet[] all = [.. sets];
        int inputs = ModelData.Inputs(all[0].Sources[0].Length, isNormal);
        int room = Math.Min(MostExamples, ModelFit.MostInputs / ModelData.Padded(inputs));
        all = all[..Math.Clamp(room / all[0].Sources.Length, 2, all.Length)];
        int held = Training.HeldBack(all.Length);
        (CallSet judging, CallSet teaching) = (Working(all[..held]), Working(all[held..]));
        if (judging.Values.Length == 0 || teaching.Values.Length == 0) return null;

        (double[][] judged, double[][] taught) = (scales.Rows(judging.Values), scales.Rows(teaching.Values));
        int[] followed = Telling(taught);
        if (followed.Length == 0) return null;
        TrainingSet Examples(CallSet set, double[][] rows) => ExamplesOf(set, Array.ConvertAll(followed, c => rows[c]), isNormal);
        (TrainingSet examples, TrainingSet heldBack) = (Examples(teaching, taught), Examples(judging, judged));
        if (Training.Fit([examples], [heldBack], inputs, seed, cancellation) is not { } network) return null;
        network = new(network.Data with { Heads = [.. network.Data.Heads.Zip(examples.Values, Extended)] });

        double[][] signals = [.. network.Misses(examples).Zip(examples.Values, (misses, values) => Difference(values, misses))];
        double miss = network.Misses(heldBack).Zip(examples.Values, (own, values) => Dense.Deviation(own) / Dense.Deviation(values))
            .Where(double.IsFinite).DefaultIfEmpty(1).Average();
        return new(network, Array.ConvertAll(taught, row => Regress(row, signals)), miss);
    }

    public static double[] Difference(double[] a, double[] b)
    {
        double[] difference = [.. a];
        Columns.AddScaled(-1, b, difference);
        return difference;
    }

    /// <summary>A row for each signal, at so many points that come as a column for each variable.</summary>
    public double[][] At(double[] points, int count, CancellationToken cancellation)
    {
        double[] values = new double[Signals * count];
        Network.Evaluate(points, points.Length / count, default, values, cancellation);
        return Signals == 1 ? [values] : [.. values.Chunk(count)];
    }

    /// <summary>The same where some variables are taken from other points. The first points change meanwhile.</summary>
    public double[][] AtMixed(double[] points, double[] others, int[] variables, int count, CancellationToken cancellation)
    {
        double[][] own = Array.ConvertAll(variables, j => points.AsSpan(j * count, count).ToArray());
        foreach (int j in variables) others.AsSpan(j * count, count).CopyTo(points.AsSpan(j * count));
        double[][] signals = At(points, count, cancellation);
        foreach ((int j, double[] column) in variables.Zip(own)) column.CopyTo(points, j * count);
        return signals;
    }

    /// <summary>One output, from the signals at some points.</summary>
    public double[] Output(int output, double[][] signals)
    {
        double[] values = new double[signals[0].Length];
        for (int i = 0; i < Signals; i++) Columns.AddScaled(Loadings[output][i], signals[i], values);
        return values;
    }

    // A head that stops at a plateau has no room, and gets none.
    private static ModelHead Extended(ModelHead head, double[] values)
    {
        if (head.Spread == 0) return head;
        (double least, double most) = (Math.Asinh(values.Min() / head.Scale), Math.Asinh(values.Max() / head.Scale));
        return head with { Least = least + Room * (head.Least - least), Most = most + Room * (head.Most - most) };
    }

    // The calls that were not skipped, as one set.
    private static CallSet Working(CallSet[] sets)
    {
        (double[] Source, double[] Values)[] calls =
            [.. sets.SelectMany(set => set.Sources.Zip(set.Values)).Where(call => !double.IsNaN(call.Second[0]))];
        double[] weights = Array.ConvertAll(calls, _ => 1.0);
        return new(0, 0, Array.ConvertAll(calls, call => call.Source), weights) { Values = Array.ConvertAll(calls, call => call.Values) };
    }

    private static TrainingSet ExamplesOf(CallSet set, double[][] values, bool isNormal)
    {
        (int count, int d) = (set.Sources.Length, set.Sources[0].Length);
        int width = ModelData.Padded(ModelData.Inputs(d, isNormal));
        double[] points = set.Columns([.. Enumerable.Range(0, count)]);
        float[] inputs = new float[count * width];
        Features.WriteRows(points, d, isNormal, new float[width * Features.Chunk], inputs);
        return new(inputs, set.Weights, values);
    }

    // Gram-Schmidt with pivots: each time, the output that those so far explain least.
    private static int[] Telling(double[][] rows)
    {
        double[][] left = Array.ConvertAll(rows, row => Dense.Dot(row, row) > 0 ? Dense.Normalized([.. row]) : [.. row]);
        var chosen = new List<int>();
        while (chosen.Count < MostSignals)
        {
            (int next, double square) = left.Select(row => Dense.Dot(row, row)).Index().MaxBy(entry => entry.Item);
            if (!(square > Explained)) break;
            chosen.Add(next);
            double[] pivot = [.. left[next]];
            foreach (double[] row in left) Columns.AddScaled(-Dense.Dot(row, pivot) / square, pivot, row);
        }

        return [.. chosen];
    }

    private static double[] Regress(double[] values, double[][] signals)
    {
        var fit = new LeastSquares(values, values.Length);
        bool[] kept = fit.Add([.. signals.Select(signal => new ArraySegment<double>(signal))]);
        return LeastSquares.Spread(fit.Solve().Coefficients, kept);
    }
}
