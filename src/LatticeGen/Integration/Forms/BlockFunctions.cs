namespace LatticeGen;

/// <summary>Functions of the means, for components that come in equal blocks. The work grows only linearly with the blocks.</summary>
/// <param name="blocks">Their number. The results come block after block.</param>
/// <param name="size">The components of each. Its functions get these, and then any that follow the last block.</param>
/// <param name="functionsOf">Those of a block.</param>
internal sealed class BlockFunctions(int blocks, int size, Func<int, MeanFunctions> functionsOf) : Summary
{
    public override string Description => functionsOf(0).Description;

    public override void Check(int components, IntegrationOptions options)
    {
        functionsOf(0).Check(components - (blocks - 1) * size, options);
        MeanFunctions.CheckRoom(components, options);
    }

    public override Estimate[] Of(Estimate[] means, Func<double[][]> deviations)
    {
        double[][] moves = deviations();
        return [.. Enumerable.Range(0, blocks).SelectMany(block => functionsOf(block).Of(Own(means, block), () => Own(moves, block)))];
    }

    private T[] Own<T>(T[] all, int block) => [.. all.AsSpan(block * size, size), .. all.AsSpan(blocks * size)];
}
