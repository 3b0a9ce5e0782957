using LatticeGen.Core;

namespace LatticeGen;

/// <summary>
/// Finds the variables in which the integrand is the same at both ends: angles, and even functions. They need no
/// periodization, and the tent would only double their frequencies.
/// </summary>
internal sealed class PeriodicEnds : Mechanism
{
    // Lines to look along, each at both ends and once inside. The job must be so many times what a variable can take.
    private const int Lines = 3, Cost = 3 * Lines, JobPerCost = 64, MostVariables = 32;

    // The ends must agree this much better than an end does with the inside.
    private const double Agreement = 1e-4;

    // How near the ends are taken, for normal and for uniform variables.
    private const double NearTail = 1.0 / 64, NearFace = 1.0 / (1 << 24);

    public override IEnumerable<TuningData> Propose(Survey survey)
    {
        (Pilot pilot, TuningData holder) = (survey.Pilot, survey.Holder.Tuning);
        int most = (int)Math.Min(pilot.Budget.Job / (JobPerCost * Cost), MostVariables);
        int[] variables = [.. survey.Leading.Where(j => holder.Maps[j] == TuningData.Tent).Take(most)];
        if (pilot.Periodization is not null || holder.Form.HasWeights || !survey.MayRisk(Cost * variables.Length)) yield break;
        double near = pilot.MeasureIsNormal ? NearTail : NearFace;
        var varied = new HashSet<int>();
        foreach (double[] start in survey.LivePlaces(Lines).TakeWhile(_ => variables.Length > 0))
        {
            double[][] values = survey.ValuesAt(3 * variables.Length, (index, point) =>
            {
                start.CopyTo(point);
                if (index % 3 > 0) point[variables[index / 3]] = index % 3 == 1 ? near : 1 - near;
            });
            double Gap(double[] row, int k, int a, int b) => Math.Abs(row[3 * k + a] - row[3 * k + b]);
            varied.UnionWith(variables.Where((_, k) => values.Any(row => Gap(row, k, 0, 1) > 0)));
            variables = [.. variables.Where((_, k) => values.All(row => Gap(row, k, 1, 2) <= Agreement * Gap(row, k, 0, 1)))];
        }

        if (varied.Overlaps(variables)) yield return survey.WithMaps(variables.Intersect(varied).Select(j => (j, TuningData.NoMap)));
    }
}
