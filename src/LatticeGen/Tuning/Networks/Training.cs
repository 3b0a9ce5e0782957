using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Trains a network on some examples, and keeps the state that did best on others.</summary>
internal sealed class Training
{
    // The rate rises for so many steps, and then falls evenly to 0.
    private const float Rate = 0.02f, WarmUp = 20, Decay = 0.03f;

    // The penalty on the sizes of the first layer's weights, per root of the examples. Most units need few variables.
    private const float Sparsity = 0.03f, NearZero = 1e-3f;

    // What is judged is a running mean of the weights. Training ends once so many looks in a row were clearly worse than the best.
    private const float Averaging = 0.97f, Worse = 1.05f;
    private const int Looks = 16, Patience = 4, SetsPerHeldBack = 7;

    // With more inputs, their eigenvectors cost more than they gain.
    private const int MostTurned = 136;

    // Of a weight, as a file keeps it.
    private const int Digits = 6;

    private readonly Batches batches;
    private readonly Loss[] losses;
    private readonly Recipe recipe;
    private readonly int inputs;
    private readonly float[][] weights, means, gradients;
    private readonly Descent[] descents;
    private readonly Network network;
    private readonly float[] batch, byOutputs;
    private readonly double[] batchWeights;
    private readonly double[][] batchValues;

    public Training(Batches batches, Loss[] losses, int inputs, RandomStream random, Effort effort = Effort.Thorough)
    {
        (this.batches, this.losses, this.inputs) = (batches, losses, inputs);
        recipe = effort == Effort.Thorough
            ? Recipe.For(batches.Count, batches.Width, losses.Length)
            : Recipe.Light(batches.Count, batches.Width, losses.Length);
        (int[] widths, int size) = (recipe.Widths, recipe.BatchSize);
        weights = Start(widths, inputs, ref random);
        (means, gradients) = (Array.ConvertAll(weights, layer => layer.ToArray()), Array.ConvertAll(weights, layer => layer.ToArray()));
        descents = [.. widths.Zip(widths.Skip(1), (before, after) => new Descent(before, after, turnsInputs: before <= MostTurned))];
        network = new(widths, weights, size);
        (batch, byOutputs) = (new float[size * widths[0]], new float[size * widths[^1]]);
        (batchWeights, batchValues) = (new double[size], Array.ConvertAll(losses, _ => new double[size]));
    }

    /// <summary>How many of some replications are kept out of the training, to tell when it should stop.</summary>
    public static int HeldBack(int replications) => Math.Max(1, replications / SetsPerHeldBack);

    /// <summary>Null where there is nothing to learn.</summary>
    /// <param name="examples">What it learns from.</param>
    /// <param name="heldBack">What it is judged by.</param>
    /// <param name="inputs">The number of <see cref="Features"/>.</param>
    /// <param name="seed">Decides the first weights and the order of the examples.</param>
    /// <param name="cancellation">Checked at each step.</param>
    /// <param name="effort">Decides the size of the network and of its training.</param>
    public static Surrogate? Fit(
        IReadOnlyList<TrainingSet> examples, TrainingSet[] heldBack, int inputs, long seed, CancellationToken cancellation,
        Effort effort = Effort.Thorough)
    {
        var batches = new Batches(examples, new(seed, Purpose.Model, 0));
        if (batches.Count < 2) return null;
        double[] weights = batches.Column(set => set.Weights);
        double[][] values = [.. examples[0].Values.Select((_, c) => batches.Column(set => set.Values[c]))];
        Loss[] Losses(bool relative) => Array.ConvertAll(values, own => new Loss(own, weights, relative));
        Loss[] usual = Losses(relative: false);
        if (usual.All(loss => loss.Head.Spread == 0)) return null;

        // Few examples of a peak are mostly far from it, and only their logarithms tell of it.
        Loss[][] tries = batches.Count < Recipe.Few && usual.Any(loss => loss.IsWide) ? [usual, Losses(relative: true)] : [usual];
        return tries.Select(losses => new Training(batches, losses, inputs, new(seed, Purpose.Model, 1), effort).Run(Error, cancellation))
            .MinBy(result => result.Error).Model;

        double Error(Surrogate model) =>
            heldBack.Sum(set => model.Misses(set).Zip(usual, (misses, loss) => misses.Sum(miss => Math.Pow(miss / loss.Unit, 2))).Sum());
    }

    // The last layer starts at 0, and the others so that their values keep about the same size.
    private static float[][] Start(int[] widths, int inputs, ref RandomStream random)
    {
        float[][] layers = [.. widths.Zip(widths.Skip(1), (before, after) => new float[before * after])];
        for (int layer = 0; layer < layers.Length - 1; layer++)
        {
            (int rows, int units) = (layer == 0 ? inputs : widths[layer], widths[layer + 1]);
            double bound = (layer == 0 ? 0.7 : 1.4) * Math.Sqrt(3.0 / (rows - 1));
            for (int i = 0; i < rows * units; i++) layers[layer][i] = (float)((i < units ? 0.5 : bound) * (2 * random.NextDouble() - 1));
        }

        return layers;
    }

    private (Surrogate? Model, double Error) Run(Func<Surrogate, double> error, CancellationToken cancellation)
    {
        (Surrogate? Model, double Error) best = (null, double.MaxValue);
        for (int look = 0, step = 0, sinceBest = 0; look <= Looks; look++)
        {
            for (int end = Math.Max(2 * look, 1) * recipe.Steps / (2 * Looks); step < end; step++)
            {
                cancellation.ThrowIfCancellationRequested();
                Step(step);
            }

            if (Present() is not { } model) break;
            double own = error(model);
            if (own < best.Error) (best, sinceBest) = ((model, own), 0);
            else if (++sinceBest >= Patience && own > Worse * best.Error) break;
        }

        return best;
    }

    public void Step(int step)
    {
        batches.Deal(batch, batchWeights, batchValues);
        var block = Strided.ByRows(batch, recipe.BatchSize, batches.Width);
        float[] outputs = network.Forward(block, keepsSlopes: true);
        for (int c = 0; c < losses.Length; c++)
            losses[c].Derive(outputs.AsSpan(c), batchValues[c], batchWeights, byOutputs.AsSpan(c), stride: recipe.Widths[^1]);
        network.Backward(block, byOutputs, gradients);
        Penalize();
        float rate = Rate * Math.Min(1, (step + 1) / WarmUp) * (1 - (float)step / recipe.Steps);
        float kept = Math.Min(Averaging, step / (step + 8f));
        for (int layer = 0; layer < weights.Length; layer++)
        {
            descents[layer].Direct(gradients[layer]);
            Singles.Blend(1 - rate * Decay, weights[layer], -rate, gradients[layer]);
            Singles.Blend(kept, means[layer], 1 - kept, weights[layer]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Penalize()
    {
        Range afterBiases = recipe.Widths[1]..;
        Span<Vector256<float>> own = Singles.Vectors(weights[0].AsSpan(afterBiases));
        Span<Vector256<float>> to = Singles.Vectors(gradients[0].AsSpan(afterBiases));
        float penalty = Sparsity / MathF.Sqrt(batches.Count);
        for (int i = 0; i < own.Length; i++) to[i] += penalty * own[i] / (Vector256.Abs(own[i]) + Vector256.Create(NearZero));
    }

    /// <summary>Null if the steps have run away.</summary>
    public Surrogate? Present()
    {
        float[][] layers = [batches.ForRawInputs(means[0], inputs), .. means.Skip(1)];
        double[][] own = Array.ConvertAll(layers, layer => Array.ConvertAll(layer, weight => (double)weight));
        return own.Any(layer => Columns.AnyOutside(layer, -ModelData.MostWeight, ModelData.MostWeight))
            ? null
            : new(new([inputs, .. recipe.Widths.Skip(1)], own, Array.ConvertAll(losses, loss => loss.Head)));
    }

    /// <summary>With the weights cut to the digits that a file keeps.</summary>
    public static Surrogate Rounded(Surrogate model) => new(model.Data with
    {
        Weights = Array.ConvertAll(model.Data.Weights, layer => Array.ConvertAll(layer, weight => Dense.Round(weight, Digits))),
    });
}
