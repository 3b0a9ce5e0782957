using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Follows a margin's gradient to the most likely point of each mode of failure. In many variables, a sample would need far more
/// points to show those directions.
/// </summary>
/// <param name="pilot">Evaluates.</param>
/// <param name="basis">The normal variables that it works in.</param>
/// <param name="end">What the pilot may have spent when it is done.</param>
internal sealed class DesignPoints(Pilot pilot, Form basis, long end)
{
    private const int MostModes = 28, MostSteps = 10, MostMisses = 3, Sweeps = 200, Scouts = 20, Halvings = 6;

    // In standard deviations: a difference's step, the longest move, the farthest point, and a move that is none.
    private const double Step = 1.0 / 256, Stride = 6, Farthest = 20, Still = 0.04;

    // The spread of the scouts, and the share of the probability below which the last few modes suggest no more that matter.
    private const double Wide = 3, Slight = 0.02;

    // A margin that bends less than this is linear, and needs no second gradient.
    private const double Flat = 1e-5;

    // A failure this near a mode's planes belongs to it. So does a point within this share of its distance from the origin.
    private const double Slack = 0.3, Same = 0.3;

    private readonly int d = pilot.Dimension;
    private readonly List<(double[] Point, Plane[] Planes)> modes = [];

    public Modes? Found => modes.Count == 0 ? null : new([.. modes.Select(mode => mode.Point)]);

    /// <summary>Sets out from each failure that no known mode explains, and then from places far from all modes.</summary>
    /// <returns>Whether it went on until it found nothing new, or only modes that hardly count.</returns>
    public bool Search(IEnumerable<double[]> failures)
    {
        bool IsExplained(double[] z) => modes.Exists(mode => mode.Planes.All(plane => plane.Excess(z) > -Slack));
        SetOut(failures.OrderBy(Length).Where(z => !IsExplained(z)));
        if (modes.Count == 0 || SetOut(Enumerable.Range(0, int.MaxValue).Select(_ => Elsewhere()))) return true;
        double[] chances = [.. modes.Select(mode => NormalCdf.Of(-Length(mode.Point)))];
        return chances.Length < MostMisses || chances[^MostMisses..].Sum() < Slight * chances.Sum();
    }

    private static double Length(double[] z) => Math.Sqrt(Dense.Dot(z, z));

    private static double Distance(double[] a, double[] b) => Length([.. a.Zip(b, (x, y) => x - y)]);

    // Whether it ended by leading to nothing new several times running, and not for want of room.
    private bool SetOut(IEnumerable<double[]> starts)
    {
        using IEnumerator<double[]> start = starts.GetEnumerator();
        for (int misses = 0; misses < MostMisses; misses++)
        {
            if (modes.Count == MostModes || pilot.Spent + Scouts + 2 * (d + 1) > end || !start.MoveNext()) return false;
            if (Descend(start.Current) is { } found && IsNew(found)) misses = -1;
        }

        return true;
    }

    // A point that is joined to a known one by failures is of the same mode, and the likelier of the two stands for it.
    private bool IsNew((double[] Point, Plane[] Planes) found)
    {
        int nearest = modes.Count == 0 ? -1 : Enumerable.Range(0, modes.Count).MinBy(k => Distance(modes[k].Point, found.Point));
        double[] Between() => [.. found.Point.Zip(modes[nearest].Point, (x, y) => (1 + Still / 2) * (x + y) / 2)];
        bool isNew = nearest < 0 || Margin(Between()) > 0;
        if (isNew) modes.Add(found);
        else if (Length(found.Point) < Length(modes[nearest].Point)) modes[nearest] = found;
        return isNew;
    }

    // Of some wide points that are moved to be no nearer to a known mode than the origin is, the one with the least margin.
    private double[] Elsewhere()
    {
        List<Plane> away = [.. modes.Select(mode => new Plane(Array.ConvertAll(Dense.Normalized(mode.Point), x => -x), 0))];
        double[][] places = Array.ConvertAll(pilot.Draw(Scouts, normal: true), z => Nearest(Array.ConvertAll(z, x => Wide * x), away));
        double[] margins = Margins(Scouts, (i, point) => places[i].CopyTo(point));
        return places[Array.IndexOf(margins, margins.Min())];
    }

    // Hasofer and Lind's step, to the point of the tangent plane that is nearest the origin. Where that point is safe the earlier
    // planes are kept too, which leads into the corner where several conditions must all fail.
    private (double[] Point, Plane[] Planes)? Descend(double[] z)
    {
        var planes = new List<Plane>();
        double slope = 0, move = 0;
        for (int step = 0; step < MostSteps && pilot.Spent + d + 3 <= end; step++)
        {
            double margin = Margin(z);
            if (Math.Abs(margin) < Flat * slope * move * move) return (z, [.. planes]);
            double[] descent = Array.ConvertAll(Margins(d, (j, point) =>
            {
                z.CopyTo(point);
                point[j] += Step;
            }), moved => (margin - moved) / Step);
            slope = Length(descent);
            if (step == 0 && -margin > slope * Length(z) / 2 && pilot.Spent + Halvings + d + 3 <= end)
            {
                (z, slope) = (OnBoundary(z), 0);
                continue;
            }

            if (!double.IsNormal(slope) || Math.Abs(margin) > 1e3 * slope) return null;
            double[] normal = Dense.Normalized(descent);
            planes.Add(new(normal, Dense.Dot(normal, z) + Math.Clamp(margin / slope, -Stride, Stride)));
            if (planes.Count > 1 && Margin(Nearest(new double[d], [planes[^1]])) < Math.Max(Still * slope, margin / 2))
                planes = [planes[^1]];
            double[] next = Nearest(new double[d], planes);
            if (!(Length(next) is > 0 and < Farthest) || modes.Exists(mode => Distance(mode.Point, next) < Same * Length(next)))
                return null;
            if ((move = Distance(z, next)) < Still * Math.Max(1, Length(next))) return (next, [.. planes]);
            z = next;
        }

        return null;
    }

    // Where a margin levels off deep in failure, its tangent there says nothing of the boundary. This finds it on the way to the origin.
    private double[] OnBoundary(double[] failure)
    {
        double[] At(double share) => Array.ConvertAll(failure, x => share * x);
        (double safe, double failed) = (0, 1);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (safe + failed) / 2;
            (safe, failed) = Margin(At(middle)) > 0 ? (middle, failed) : (safe, middle);
        }

        return At(failed);
    }

    // The point beyond all planes that is nearest to a given one, by Hildreth's method.
    private static double[] Nearest(double[] point, List<Plane> planes)
    {
        double[] pulls = new double[planes.Count];
        for (int sweep = 0; sweep < (planes.Count == 1 ? 1 : Sweeps); sweep++)
        {
            foreach ((int k, Plane plane) in planes.Index())
            {
                double change = Math.Max(-pulls[k], -plane.Excess(point));
                pulls[k] += change;
                Columns.AddScaled(change, plane.Normal, point);
            }
        }

        return point;
    }

    private double Margin(double[] z) => Margins(1, (_, point) => z.CopyTo(point))[0];

    private double[] Margins(int count, PointWriter places) => pilot.Reading.Slopes(pilot.Probe(count, places, basis))[0];

    private sealed record Plane(double[] Normal, double Offset)
    {
        public double Excess(double[] z) => Dense.Dot(Normal, z) - Offset;
    }
}
