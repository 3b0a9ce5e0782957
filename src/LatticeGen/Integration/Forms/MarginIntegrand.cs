namespace LatticeGen;

/// <summary>A limit state. A run integrates 1 where its margin is at most 0, and a pilot reads the margin itself.</summary>
internal sealed class MarginIntegrand(Integrand limitState) :
    IndirectIntegrand(limitState ?? throw new ArgumentNullException(nameof(limitState)))
{
    /// <summary>Stands for an infinite margin, which has a sign like any other.</summary>
    public const double Endless = 1e280;

    /// <summary>Until a pilot is done, the values are the margins.</summary>
    public bool GivesMargins { get; set; } = true;

    public override void Evaluate(ReadOnlySpan<double> points, int d, Stakes stakes, Span<double> values, CancellationToken cancellation)
    {
        for (int i = 0; i < values.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> x = points.Slice(i * d, d);
            values[i] = Function(x);
            if (double.IsNaN(values[i]) && !stakes.Excuses(i)) throw new NonFiniteIntegrandException(x.ToArray(), 0, 1, values[i]);
        }

        Witnesses?.Note(points, d, byColumns: false, default, values);
        foreach (ref double margin in values)
            margin = !GivesMargins ? (margin <= 0 ? 1 : 0) : double.IsNaN(margin) ? Endless : Math.Clamp(margin, -Endless, Endless);
    }
}
