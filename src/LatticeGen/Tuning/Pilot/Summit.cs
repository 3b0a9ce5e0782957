using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// The first step for an integrand that is a logarithm. Its slopes show the way to a peak from where its exponential
/// would be 0 everywhere, so the importance map is fitted to the logarithms themselves.
/// </summary>
internal static class Summit
{
    // Where a quarter of a first sample is within this of its best, the exponentials show enough.
    private const double Gentle = 8;

    private const int Rounds = 24, KeptBack = 72;

    /// <summary>Sets the integrand's shift, and returns the map onto its peak if it needs one.</summary>
    public static Form? Find(Pilot pilot, bool mayClimb)
    {
        LogIntegrand integrand = pilot.Logarithm!;
        integrand.Shift = null;
        double[] first = Logs(pilot, pilot.Draw(pilot.Share(0.02, 12, 1024), normal: true));
        Array.Sort(first);
        double top = first.Length > 0 ? first[^1] : 0;
        Form? form = null;
        if (mayClimb && !(top - first[first.Length * 3 / 4] < Gentle))
        {
            var importance = new Importance(pilot, points => Logs(pilot, points), mayBeEvent: first.Distinct().Count() <= 2);
            form = importance.Fit((int)Math.Clamp(Math.Min(pilot.Left * 0.6, pilot.Left - KeptBack), 0, 1 << 16), Rounds);
            if (form is not null || double.IsNegativeInfinity(top)) top = importance.Top;
        }

        integrand.Shift = double.IsFinite(top) ? top : 0;
        return form;
    }

    private static double[] Logs(Pilot pilot, double[][] points)
    {
        if (points.Length == 0) return [];
        Sample sample = pilot.EvaluateAt(points.Length, (i, point) => points[i].CopyTo(point), new(IsNormal: true), ValueMap.Unchanged);
        return Array.ConvertAll(sample.Values[0], log => log > LogIntegrand.Nothing ? log : double.NegativeInfinity);
    }
}
