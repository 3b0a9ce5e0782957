namespace LatticeGen;

/// <summary>
/// An integrand with a usual value, in place of 0, at each point that is skipped. A jump by the whole size of the values would draw a
/// pilot to the failures, and drown what a control variate is fitted to.
/// </summary>
/// <param name="inner">Its component number <paramref name="own"/> is 1 at such a point.</param>
/// <param name="own">The components before that.</param>
/// <param name="levels">The usual values. Where none are known yet, each block takes its own means.</param>
/// <param name="hides">Whether to clear the components that mark the gaps.</param>
internal sealed class FilledGaps(BlockIntegrand inner, int own, Func<double[]>? levels, bool hides)
    : BlockIntegrand(inner.Components)
{
    public override bool TakesColumns => inner.TakesColumns;

    public override void Evaluate(ReadOnlySpan<double> points, int d, Stakes stakes, Span<double> values, CancellationToken cancellation)
    {
        inner.Evaluate(points, d, stakes, values, cancellation);
        int count = values.Length / Components;
        Span<double> gaps = values.Slice(own * count, count);
        double worked = count - Columns.Sum(gaps);
        for (int c = 0; c < own && worked < count; c++)
        {
            Span<double> row = values.Slice(c * count, count);
            Columns.AddScaled(levels?.Invoke()[c] ?? Columns.Sum(row) / Math.Max(worked, 1), gaps, row);
        }

        if (hides) values[(own * count)..].Clear();
    }
}
