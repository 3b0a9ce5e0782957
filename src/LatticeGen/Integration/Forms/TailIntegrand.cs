namespace LatticeGen;

/// <summary>A model whose far tail is wanted. A pilot treats it as a limit state, whose threshold it has to find.</summary>
/// <param name="model">Its values are passed on as they are.</param>
/// <param name="probability">That of the tail.</param>
/// <param name="isUpper">Whether that is of large values.</param>
internal sealed class TailIntegrand(Integrand model, double probability, bool isUpper) :
    IndirectIntegrand(model ?? throw new ArgumentNullException(nameof(model)))
{
    // Every point of the tail has a small weight, so the model may be undefined only where that is small beside the tail itself.
    private const double Negligible = 1e-6;

    public double Probability => probability;

    public bool IsUpper => isUpper;

    /// <summary>Until a pilot is done, the points are its own guesses, which may be anywhere.</summary>
    public bool IsExplored { get; set; } = true;

    public override void Evaluate(ReadOnlySpan<double> points, int d, Stakes stakes, Span<double> values, CancellationToken cancellation)
    {
        for (int i = 0; i < values.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> x = points.Slice(i * d, d);
            if (double.IsFinite(values[i] = Function(x))) continue;
            bool isExcused = stakes.IsSlight(i) && (IsExplored || stakes.Weight(i) < Negligible * probability);
            if (!isExcused) throw new NonFiniteIntegrandException(x.ToArray(), 0, 1, values[i]);
        }

        Witnesses?.Note(points, d, byColumns: false, default, values);
        foreach (ref double value in values)
            value = double.IsFinite(value) ? value : !IsExplored ? 0 : isUpper ? -MarginIntegrand.Endless : MarginIntegrand.Endless;
    }

    protected override bool IsUsable(double value) => double.IsFinite(value);
}
