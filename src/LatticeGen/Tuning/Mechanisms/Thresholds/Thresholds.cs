using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Finds thresholds: values of one variable at which the integrand jumps, whatever the others are.</summary>
internal sealed class Thresholds : Mechanism
{
    private const int Lines = 3, Cells = 8, Halvings = 21, AtOnce = 4, LeastTrial = 500, MostVariables = 8;

    // The most evaluations that a variable takes, and how many times that the job must be. A smooth one takes under half.
    private const int Cost = Lines * (Cells + 1 + Halvings), JobPerCost = 40;

    public override bool HasProof => true;

    public override IEnumerable<TuningData> Propose(Survey survey)
    {
        int count = (int)Math.Min(survey.Pilot.Budget.Job / (JobPerCost * Cost), AtOnce);
        bool applies = survey.Pilot.Periodization is null && !survey.Holder.Tuning.Form.HasWeights;
        if (!applies || count == 0 || !survey.MayRisk(count * Cost)) yield break;
        Dictionary<int, double> places = [];
        foreach (int[] variables in survey.Leading.Take(MostVariables).Chunk(count))
        {
            Dictionary<int, double> found = Find(survey, variables, survey.LivePlaces(Lines));
            foreach ((int variable, double place) in found) places[variable] = place;
            if (found.Count == 0 || !survey.MayRisk(count * Cost)) break;
        }

        // A split has twice the harmonics of a smooth map, and a small lattice hides what it gains.
        TuningData plan = survey.WithMaps(places.Select(jump => (jump.Key, TuningData.SplitAt(jump.Value))));
        if (places.Count > 0) yield return plan with { Points = Math.Max(survey.Pilot.Budget.TrialPoints, LeastTrial) };
    }

    // The place in (0, 1) of the largest jump, for each variable that has one, on lines through some points of the cube.
    private static Dictionary<int, double> Find(Survey survey, int[] variables, double[][] starts)
    {
        (int Variable, double[] Start)[] lines = [.. from variable in variables from start in starts select (variable, start)];
        double[][] grid =
            At([.. from line in Enumerable.Range(0, lines.Length) from k in Enumerable.Range(0, Cells + 1) select (line, Node(k))]);
        Bracket[] brackets = [.. Enumerable.Range(0, lines.Length).Select(line => Enumerable.Range(0, Cells)
            .Select(k => new Bracket(line, Node(k), Node(k + 1), grid[line * (Cells + 1) + k], grid[line * (Cells + 1) + k + 1]))
            .MaxBy(bracket => bracket.Change)!)];

        // Halving a bracket about halves a smooth change, and leaves a jump as it is.
        double[] first = Array.ConvertAll(brackets, bracket => bracket.Change);
        for (int halving = 0; halving < Halvings && brackets.Length > 0; halving++)
        {
            double[][] middles = At(Array.ConvertAll(brackets, bracket => (bracket.Line, bracket.Middle)));
            brackets =
                [.. brackets.Select((bracket, i) => bracket.Halved(middles[i])).Where(
                    bracket => bracket.Change > 0.1 * first[bracket.Line])];
        }

        return (from bracket in brackets
                group bracket by (lines[bracket.Line].Variable, bracket.Low) into same
                where same.Count() > Lines / 2
                select (same.Key.Variable, same.First().Middle)).ToDictionary(jump => jump.Variable, jump => Math.Round(jump.Middle, 13));

        double[][] At((int Line, double Place)[] places)
        {
            double[][] components = survey.ValuesAt(places.Length, (i, point) =>
            {
                lines[places[i].Line].Start.CopyTo(point);
                point[lines[places[i].Line].Variable] = places[i].Place;
            });
            return [.. places.Select((_, i) => Array.ConvertAll(components, values => values[i]))];
        }
    }

    // No node or midpoint is a round number, such as 1/2, where an integrand may well have a pole or be 0 / 0.
    private static double Node(int k) => Math.Clamp((k + Math.PI / 100) / Cells, 1e-3, 1 - Math.E / 2000);

    private sealed record Bracket(int Line, double Low, double High, double[] AtLow, double[] AtHigh)
    {
        public double Middle => (Low + High) / 2;

        public double Change => AtLow.Zip(AtHigh, (low, high) => Math.Abs(high - low)).Sum();

        public Bracket Halved(double[] atMiddle)
        {
            Bracket lower = this with { High = Middle, AtHigh = atMiddle }, upper = this with { Low = Middle, AtLow = atMiddle };
            return lower.Change > upper.Change ? lower : upper;
        }
    }
}
