namespace LatticeGen;

/// <summary>What the outermost values of a sample say of those beyond them, which a typical run has not met.</summary>
/// <param name="Index">The values grow as probability^-Index. At 1 the mean is infinite, and at 1/2 the variance.</param>
/// <param name="Error">The standard error of that.</param>
/// <param name="Reach">The distance from the centre at which about one point is expected further out.</param>
/// <param name="Mass">The weight of that point.</param>
internal readonly record struct UnseenTail(double Index, double Error, double Reach, double Mass)
{
    // The fit takes so many points per root of all, within limits, and no more than this share of them.
    private const int PerRoot = 3, LeastPoints = 8, MostPoints = 400, MostShare = 5;

    // Each further fit has so many times fewer points, and is clearly lighter if it is by so many standard errors. A fit to fewer
    // points than the last number is far too light more often than its error says.
    private const int Narrowing = 3, Clearly = 3, LeastToOverrule = 25;

    // So many points' worth may be missing from a run whose interval should still hold.
    private const double Missing = 3;

    // The index of a sum's terms beyond which its variance is clearly infinite, and that which an allowance takes at most.
    private const double Heavy = 0.5, MostIndex = 0.9;

    /// <summary>A gap or a shoulder looks like a heavy tail, so a fit gives way to a clearly lighter one further out.</summary>
    /// <param name="sample">The values.</param>
    /// <param name="centre">What distances are taken from.</param>
    /// <param name="isUpper">Which end.</param>
    public static UnseenTail Of(PooledSample sample, double centre, bool isUpper)
    {
        int count = Math.Min((int)Math.Min(PerRoot * Math.Sqrt(sample.Count), MostPoints), sample.Count / MostShare);
        UnseenTail? best = null;
        for (; count >= (best is null ? LeastPoints : LeastToOverrule) && double.IsFinite(centre); count /= Narrowing)
        {
            if (Fit(sample, centre, isUpper, count) is not { } outer) continue;
            if (best is not { } inner || outer.Index + Clearly * outer.Error < inner.Index) best = outer;
        }

        return best ?? default;
    }

    /// <summary>Whether the mean of a power of the distances rests on the few largest of them.</summary>
    public bool IsHeavy(int power) => power * (Index - Error) > Heavy;

    /// <summary>What the points beyond the reach may add to that mean, given its term there. Infinite where it may not exist.</summary>
    public double Allowance(int power, double term)
    {
        if (IsHeavy(power) && power * (Index + 2 * Error) >= 1) return double.PositiveInfinity;
        double index = Math.Clamp(power * (Index + Error), 0, MostIndex);
        return Missing * Mass * Math.Max(term, 0) * index / (1 - index);
    }

    // By the moment estimator of Dekkers, Einmahl and de Haan, with the points' weights. Equal values are not parted.
    private static UnseenTail? Fit(PooledSample sample, double centre, bool isUpper, int count)
    {
        int Place(int rank) => isUpper ? sample.Count - 1 - rank : rank;
        double Distance(int rank) => (isUpper ? 1 : -1) * (sample.Values[Place(rank)] - centre);
        while (count > 0 && !(Distance(count - 1) > Distance(count) && Distance(count) > 0)) count--;
        if (count < LeastPoints) return null;

        double start = (Distance(count - 1) + Distance(count)) / 2, mass = 0, squares = 0, first = 0, second = 0;
        for (int rank = 0; rank < count; rank++)
        {
            (double weight, double log) = (sample.Weights[Place(rank)], Math.Log(Distance(rank)) - Math.Log(start));
            (mass, squares) = (mass + weight, squares + weight * weight);
            (first, second) = (first + weight * log, second + weight * log * log);
        }

        (first, second) = (first / mass, second / mass);
        double bend = 1 - 0.5 / (1 - first * first / second), index = first + bend, points = mass / squares * mass;
        if (!double.IsFinite(index)) return null;
        double growth = Math.Abs(index) < 1e-6 ? Math.Log(points) : (Math.Pow(points, index) - 1) / index;
        return new(index, Math.Sqrt((1 + index * index) / points), start * (1 + first * (1 - bend) * growth), mass / points);
    }
}
