namespace LatticeGen.Core;

/// <summary>The selection loop: finds the candidate of least worst-case error.</summary>
/// <remarks>
/// The winner is defined by the double-double values alone, whose bits are the same everywhere: it is the earliest
/// candidate within twice the resolution of the least, so exact ties go to the earliest draw however they round.
/// Everything else here only skips candidates that provably cannot be that one or the least.
/// </remarks>
internal sealed class BestOfR
{
    private const double Margin = 8 * DoubleDouble.Roundoff;

    private readonly Candidates candidates;
    private readonly double[] lower;  // lower[c] <= the true e^2 of candidate c
    private readonly Dictionary<int, DoubleDouble> settled = [];
    private double upper = double.PositiveInfinity; // >= the least true e^2

    private BestOfR(Candidates candidates)
    {
        this.candidates = candidates;
        lower = new double[candidates.Count];
        for (int c = 0; c < lower.Length; c++) lower[c] = candidates.QuickBound(c);
    }

    public static int Winner(Candidates candidates)
    {
        if (candidates.Count == 1 || candidates.AllTie) return 0;
        var search = new BestOfR(candidates);
        search.Sweep(precise: false);
        List<int> contenders = search.Contenders();
        if (contenders.Count == 1) return contenders[0];
        search.Sweep(precise: true);
        return search.EarliestOfTheLeast();
    }

    // Four resolutions: two for the tie, and one each for the rounding of the two values compared.
    private bool HasLost(int candidate) => lower[candidate] > upper + 4 * candidates.Space.Resolution;

    private List<int> Contenders() => [.. Enumerable.Range(0, lower.Length).Where(c => !HasLost(c))];

    // Best first: the candidate with the least lower bound takes in its next stage of dimensions.
    private void Sweep(bool precise)
    {
        SpaceModel space = candidates.Space;
        int[] stagesDone = new int[lower.Length];
        var queue =
            new SortedSet<int>(Contenders(), Comparer<int>.Create((a, b) => lower[a] != lower[b] ? lower[a].CompareTo(lower[b]) : a - b));
        while (queue.Count > 0 && queue.Min is var c && !HasLost(c))
        {
            queue.Remove(c);
            Stage stage = space.Stages[stagesDone[c]++];
            DoubleDouble value = candidates.SquaredError(c, stage, precise);
            double bound = (precise ? 0 : stage.DoubleBound) + space.Resolution + Margin * Math.Abs(value.Hi);
            lower[c] = Math.Max(lower[c], value.Hi - bound);
            if (stage != space.Whole)
            {
                queue.Add(c);
                continue;
            }

            upper = Math.Min(upper, value.Hi + bound);
            if (precise) settled[c] = value;
        }
    }

    private int EarliestOfTheLeast()
    {
        DoubleDouble least = settled.Values.Aggregate((a, b) => (b.Hi, b.Lo).CompareTo((a.Hi, a.Lo)) < 0 ? b : a);
        return settled.Where(pair => (pair.Value - least).Hi <= 2 * candidates.Space.Resolution).Min(pair => pair.Key);
    }
}
