namespace LatticeGen;

/// <summary>Korobov's map on each side of a threshold, which takes the weight off a jump there.</summary>
internal sealed class SplitMap(double place) : Periodization("split")
{
    private static readonly Periodization Side = Korobov(2);

    // A short side still gets its share of the points.
    private readonly double share = Math.Clamp(place, 0.25, 0.75);

    internal override void Apply(Span<double> u, Span<double> weights)
    {
        Span<bool> isLower = u.Length <= 512 ? stackalloc bool[u.Length] : new bool[u.Length];
        for (int i = 0; i < u.Length; i++)
        {
            isLower[i] = u[i] < share;
            weights[i] *= isLower[i] ? place / share : (1 - place) / (1 - share);
            u[i] = isLower[i] ? u[i] / share : (u[i] - share) / (1 - share);
        }

        Side.Apply(u, weights);
        for (int i = 0; i < u.Length; i++) u[i] = isLower[i] ? place * u[i] : 1 - (1 - place) * (1 - u[i]);
    }
}
