using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Periodizations other than the tent: smoother ones for the weightiest variables, for as long as each step wins.</summary>
/// <param name="isEarly">Which of its two turns this is. An integrand has only one of them.</param>
internal sealed class SmoothMaps(bool isEarly) : Mechanism
{
    // A Jacobian adds variance of its own, which only a lattice that already gains this much on independent points takes off.
    private const double LeastGain = 6, ForUnfolded = 30, Dominant = 0.5;

    // With so few variables, all are mapped at once. The orders of all maps sum to at most the second number.
    private const int Few = 4, MostOrders = 16;

    public override IEnumerable<TuningData> Propose(Survey survey)
    {
        TuningData start = survey.Whole.Tuning;
        int[] free = [.. survey.Leading.Where(j => start.Maps[j] == TuningData.Tent)];
        if (survey.Pilot.Periodization is not null || free.Length == 0) yield break;

        // The mass of a pole or a steep corner lies where a smooth map crowds the points, so in few variables it goes before a mixture.
        bool isSmall = start.Dimension <= Few && survey.Reading.Plateau is null;
        if (isSmall != isEarly || survey.Whole != survey.Holder) yield break;

        // A small trial cannot judge many Jacobians at once.
        int all = free.Length, most = Math.Min(all, (int)Math.Clamp(Math.Log(survey.Holder.Sample.Count, 3), 3, 8));
        (int Count, int Order)[][] ladders =
        [
            all <= Few ? [(all, 2), (all, 3), (all, 5)] : [],
            [(1, 2), (2, 2), (3, 2), (5, 2), (all, 2), (all, 3)],
            all <= most ? [(all, 1)] : [],
            survey.Holder.LatticeGain > ForUnfolded && !start.Form.IsNormal ? [(all, 0)] : [],
        ];
        var tried = new HashSet<(int, int)>();
        bool hasWon = false;
        foreach ((int Count, int Order)[] ladder in ladders.TakeWhile(_ => !hasWon))
        {
            var steps = ladder.Where(step => step.Order == 0 || (step.Count <= most && step.Count * step.Order <= MostOrders));
            foreach ((int count, int order) in steps.Where(tried.Add))
            {
                bool isPromising = (isEarly && tried.Count == 1) || survey.Holder.LatticeGain >= LeastGain
                    || (count == 1 && survey.Shares(start.Form)[free[0]] > Dominant);
                if (!isPromising || !(hasWon || survey.MayRisk())) yield break;
                string map = order == 0 ? TuningData.NoMap : CoordinateMaps.NameOf(Periodization.Korobov(order));
                TuningData plan =
                    survey.WithMaps(free.Take(count).Select(j => (j, map))) with { Alpha = count == all && order >= 2 ? 2 : 1 };
                yield return plan;
                if (!survey.Holds(plan)) break;
                hasWon = true;
            }
        }
    }

    public override IEnumerable<string> Describe(TuningData tuning) => isEarly ? [] :
    [
        "periodization: " + string.Join("; ", tuning.Maps.Index().GroupBy(map => map.Item).OrderBy(group => group.Count()).Select(group =>
            $"{group.Key} on {(group.Count() == tuning.Dimension ? "all" : TuningSummary.Names(tuning, group.Select(map => map.Index)))}")),
    ];
}
