using System.Runtime.InteropServices;
using LatticeGen.Core;

namespace LatticeGen.Benchmarks;

/// <summary>All of a network's work, beside just its matrix products in OpenBLAS, from Debian's libopenblas0-pthread.</summary>
internal static class NetworkSpeed
{
    private const string Library = "libopenblas.so.0";
    private const int ByRows = 101, AsItIs = 111, Transposed = 112, Rounds = 200, Block = 4 * Features.Chunk;

    public static void Print()
    {
        SetThreads(1);
        Markdown.Heading("examples", "d", "job", "our time", "OpenBLAS's products", "our share of its speed");
        foreach ((int count, int d) in new[] { (1000, 10), (12_000, 10), (12_000, 100), (200_000, 10) }) Compare(count, d);
    }

    private static void Compare(int count, int d)
    {
        var tuning = new TuningData(true, new(true), [.. Enumerable.Repeat(TuningData.Tent, d)]);
        PointSet set = new MonteCarlo(d, count).Sample(seed: 1, index: 0);
        var examples = TrainingSet.Of(set, tuning, [new double[count]], default);
        for (int i = 0; i < count; i++) examples.Values[0][i] = examples.Inputs.AsSpan(i * examples.Width + 1, d).ToArray().Max();
        var loss = new Loss(examples.Values[0], examples.Weights, wantsRelative: false);
        var training = new Training(new([examples], new(1, Purpose.Model, 0)), [loss], 1 + d, new(1, Purpose.Model, 1));
        Recipe recipe = Recipe.For(count, examples.Width, 1);
        (int In, int Out)[] layers = [.. recipe.Widths.Zip(recipe.Widths.Skip(1))];
        float[] a = [.. Enumerable.Repeat(0.5f, 1 << 16)], b = [.. a], c = [.. a];
        int step = 0, batch = recipe.BatchSize;

        // Sixteen steps, so that each timing holds one renewal of the eigenvectors.
        Row("16 steps of training", () => Repeat(16, () => training.Step(step++ % (recipe.Steps / 2))), () => Repeat(16, () =>
        {
            foreach ((int k, (int m, int n)) in layers.Index())
            {
                Multiply(batch, n, m);
                Multiply(m, n, batch, first: Transposed);
                if (k > 0) Multiply(batch, m, n, second: Transposed);
                Repeat(2, () => Multiply(m, n, m));
                Repeat(2, () => Multiply(m, n, n));
            }
        }));

        Surrogate model = training.Present()!;
        double[] points = new double[Block * d], values = new double[Block];
        set.GetBlock(0, points);
        Row($"the model at {Block} points", () => model.Evaluate(points, d, default, values, default),
            () => Repeat(4, () => Array.ForEach(layers, layer => Multiply(Features.Chunk, layer.Out, layer.In))));

        void Multiply(int m, int n, int k, int first = AsItIs, int second = AsItIs) =>
            Sgemm(ByRows, first, second, m, n, k, 1, a, first == AsItIs ? k : m, b, second == AsItIs ? n : k, 0, c, n);

        void Row(string job, Action ours, Action theirs)
        {
            double[] times = Stages.Fastest(Rounds, ours, theirs);
            Markdown.Row($"{count:N0}", $"{d}", job, Ratios.Time(times[0]), Ratios.Time(times[1]), $"{times[1] / times[0]:F2}");
        }
    }

    private static void Repeat(int count, Action job)
    {
        for (int i = 0; i < count; i++) job();
    }

    [DllImport(Library, EntryPoint = "openblas_set_num_threads")]
    private static extern void SetThreads(int count);

    [DllImport(Library, EntryPoint = "cblas_sgemm")]
    private static extern void Sgemm(
        int order, int first, int second, int m, int n, int k, float alpha, float[] a, int strideA, float[] b, int strideB, float beta,
        [In, Out] float[] c, int strideC);
}
