using System.Collections.Immutable;
using LatticeGen.Core;

namespace LatticeGen;

/// <summary>A separate part of the domain that holds some of an integral: a peak, a ridge, or a mode of failure.</summary>
public sealed class Region
{
    internal Region(RegionData data) => (Share, Point) = (data.Share, [.. data.Place]);

    /// <summary>Its share of the integral, from 0 to 1, as the pilot estimated it.</summary>
    public double Share { get; }

    /// <summary>
    /// Its most likely point, in the integrand's own variables: where the integrand times the density of the normal scores is largest.
    /// </summary>
    public ImmutableArray<double> Point { get; }

    /// <summary>The share, and the first few coordinates of the point.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{100 * Share:0.#}% about ({TuningSummary.Abridged(Point.Select(x => FormattableString.Invariant($"{x:g4}")))})");
}
