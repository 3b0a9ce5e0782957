namespace LatticeGen;

/// <summary>Means over the calls that worked, or functions of those means.</summary>
/// <param name="own">
/// The components that are 0 at a point that is skipped. The next is 1 there, and the last is 1 where a call failed: these are
/// one and the same unless a point takes several calls.
/// </param>
/// <param name="functions">Null where the means themselves are wanted.</param>
internal sealed class SkippedCalls(int own, MeanFunctions? functions) : Summary
{
    // A share that is this near to 1 is 1 but for rounding.
    private const double All = 1 - 1e-12;

    private double[] levels = new double[own];

    /// <summary>Where the caller knows the components' usual values in the present batch better than its rule does.</summary>
    public Func<double[]>? KnownLevels { get; init; }

    /// <summary>Where its own components come in equal blocks, and the functions are of each block's alone: their number.</summary>
    public int Blocks { get; init; } = 1;

    public override string Description => (functions?.Description ?? "means") + " over the calls that worked";

    private int BlockSize => own / Blocks;

    public static ArithmeticException NoneWorked() =>
        new("A call failed at every point, so there is no mean. Stop at a failure to see its cause.");

    /// <summary>Where no call failed, the interval is the bound for independent points that all miss a region.</summary>
    public static Estimate Bounded(Estimate probability)
    {
        double bound = probability.MissedBound(probability.MaxPoints);
        return probability is { Value: 0, StandardError: 0 }
            ? probability with { Verdict = new(EstimateWarnings.None, 1, 0, bound) }
            : probability;
    }

    /// <summary>For a pilot, which takes these constants off the components once it has found them.</summary>
    public BlockIntegrand ForPilot(BlockIntegrand integrand, double[]? offsets) =>
        new FilledGaps(integrand, own, offsets is null ? null : () => offsets, hides: true);

    /// <summary>For the next batch, whose rule takes these constants off its components.</summary>
    public BlockIntegrand ForBatch(BlockIntegrand integrand, double[] offsets)
    {
        levels = [.. offsets.Concat(new double[own]).Take(own)];
        return new FilledGaps(integrand, own, () => KnownLevels?.Invoke() ?? levels, hides: false);
    }

    public override void Check(int components, IntegrationOptions options)
    {
        functions?.Check(BlockSize, options);
        OverWorking().Check(components, options);
    }

    public override Estimate[] Of(Estimate[] means, Func<double[][]> deviations)
    {
        if (means[own].Value >= All) throw NoneWorked();
        Estimate probability = Bounded(means[^1]);
        bool noneSkipped = means[own] is { Value: 0, StandardError: 0 };
        Estimate[] results = noneSkipped && functions is null ? means[..own] : OverWorking().Of(means, deviations);
        return Array.ConvertAll(results, result => result with { CallFailureProbability = probability });
    }

    private BlockFunctions OverWorking() => new(Blocks, BlockSize, block => new(functions is null
        ? [.. Enumerable.Range(0, BlockSize).Select(c => (MeanFunction)(means => Working(means, block, c)))]
        : [.. functions.Functions.Select(function => (MeanFunction)(means => function(Divided(means, block))))]));

    private double[] Divided(ReadOnlySpan<double> means, int block)
    {
        double[] divided = new double[BlockSize];
        for (int c = 0; c < divided.Length; c++) divided[c] = Working(means, block, c);
        return divided;
    }

    private double Working(ReadOnlySpan<double> means, int block, int component)
    {
        double level = (KnownLevels?.Invoke() ?? levels)[block * BlockSize + component];
        return level + (means[component] - level) / (1 - means[BlockSize]);
    }
}
