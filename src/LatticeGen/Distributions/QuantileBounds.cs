namespace LatticeGen;

/// <summary>
/// Inverts the interval of the distribution function: a quantile's bounds are the nearest values at which that is sure to be on one side
/// of the level. No density is needed, so they hold at atoms, across gaps and under any tail.
/// </summary>
internal static class QuantileBounds
{
    /// <summary>A bound is infinite where even the last value of the sample is not sure to lie beyond the quantile.</summary>
    public static (double Lower, double Upper) Of(PooledSample sample, double level, Risk risk)
    {
        int place = sample.Place(level);
        return (Walk(sample, level, risk, place, step: -1), Walk(sample, level, risk, place, step: 1));
    }

    // Moves a cut through the sample, and keeps the probability of the side on which the level's own tail lies.
    private static double Walk(PooledSample sample, double level, Risk risk, int place, int step)
    {
        (bool isUpper, double[] values) = (level > 0.5, sample.Values);
        (double tail, bool goesOutward, int cut) = (isUpper ? 1 - level : level, isUpper == step > 0, step > 0 ? place : place + 1);
        PartialSum beyond = isUpper ? PartialSum.Of(sample, cut, sample.Count) : PartialSum.Of(sample, 0, cut);
        for (int i = place; i >= 0 && i < values.Length; i += step)
        {
            if (goesOutward) beyond.Remove(i);
            else beyond.Add(i, 1);
            int next = i + step;
            if (next >= 0 && next < values.Length && values[next] == values[i]) continue;
            (double least, double most) = beyond.ProbabilityBounds(risk);
            if (goesOutward ? most <= tail : least >= tail) return values[i];
        }

        return step * double.PositiveInfinity;
    }
}
