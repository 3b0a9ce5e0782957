namespace LatticeGen;

/// <summary>A limit state. A run integrates 1 where its margin is at most 0, and a pilot reads the margin itself.</summary>
internal sealed class MarginIntegrand(Integrand limitState) : BlockIntegrand(1)
{
    // Stands for an infinite margin, which has a sign like any other.
    private const double Endless = 1e280;

    private readonly Integrand limitState = limitState ?? throw new ArgumentNullException(nameof(limitState));

    /// <summary>Until a pilot is done, the values are the margins.</summary>
    public bool GivesMargins { get; set; } = true;

    public override void Evaluate(ReadOnlySpan<double> points, int d, Stakes stakes, Span<double> values, CancellationToken cancellation)
    {
        for (int i = 0; i < values.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> x = points.Slice(i * d, d);
            double margin = limitState(x);
            if (double.IsNaN(margin))
                margin = stakes.Excuses(i) ? Endless : throw new NonFiniteIntegrandException(x.ToArray(), 0, 1, margin);
            values[i] = GivesMargins ? Math.Clamp(margin, -Endless, Endless) : margin <= 0 ? 1 : 0;
        }
    }
}
