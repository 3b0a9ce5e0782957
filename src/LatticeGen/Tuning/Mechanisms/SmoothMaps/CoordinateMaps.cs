using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A periodization of its own for each coordinate.</summary>
internal sealed class CoordinateMaps(string[] names, bool isNormal) : BlockTransform
{
    private static readonly Dictionary<string, Periodization> ByName = Enumerable.Range(1, 8)
        .SelectMany(order => new[] { Periodization.Korobov(order), Periodization.Sidi(order) })
        .Concat([Periodization.Tent, new TaperMap()])
        .ToDictionary(NameOf);

    private readonly Periodization?[] maps =
        Array.ConvertAll(names, name => TuningData.SplitPlace(name) is double place ? new SplitMap(place) : ByName.GetValueOrDefault(name));

    public override bool HasWeights { get; } = names.Any(HasJacobian);

    public override int Roundings => names.Count(HasJacobian) * Periodization.Korobov(1).Roundings;

    public static string NameOf(Periodization map) => map.ToString().Replace(" ", "").ToLowerInvariant();

    public static bool HasJacobian(string name) => name is not (TuningData.NoMap or TuningData.Tent);

    /// <summary>The largest Jacobian: how many times fewer points it leaves at the place where it leaves the fewest.</summary>
    public double Thinning() => maps.OfType<Periodization>().Where(map => map.HasJacobian).Aggregate(1.0, (product, map) =>
    {
        const int Nodes = 64;
        double[] places = [.. Enumerable.Range(0, Nodes).Select(i => (i + 0.5) / Nodes)], weights = Array.ConvertAll(places, _ => 1.0);
        map.Apply(places, weights);
        return product * weights.Max();
    });

    public override void Apply(ref Block block)
    {
        if (names[0] == TuningData.EdgeMap) EdgeStage.Periodize(ref block);
        for (int j = 0; j < maps.Length; j++) maps[j]?.Apply(block[j], block.Weights);
        if (!HasWeights) return;
        block.JacobianSum = Columns.Sum(block.Weights);
        for (int j = 0; j < maps.Length; j++)
        {
            if (maps[j] is { HasJacobian: true })
                block.MarkUnresolved(block[j], isNormal ? DoubleDouble.Roundoff : -1, 1 - DoubleDouble.Roundoff);
        }
    }
}
