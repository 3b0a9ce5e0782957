using LatticeGen.Core;
using static System.FormattableString;

namespace LatticeGen;

/// <summary>A tuning in words.</summary>
internal static class TuningSummary
{
    private const int Shown = 6;

    public static IEnumerable<string> Lines(TuningData tuning)
    {
        Form form = tuning.Form;
        string letter = form.Reflections.Length > 0 ? "y" : "x";
        string rate = tuning.Rate > 0 ? Invariant($", the error falls about as N^-{tuning.Rate:0.0}") : "";
        yield return Invariant($"pilot: {tuning.PilotEvaluations} evaluations{rate}");
        if (form.Reflections.Length > 0) yield return Turn(form, tuning.Dimension);
        if (form.Shift.Length + form.Scales.Length > 0) yield return Importance(form);
        if (form.Tilts.Length > 0)
            yield return "importance map: tilts " + Names("x", Enumerable.Range(0, tuning.Dimension).Where(j => form.Tilts[j] != 1));
        if (form.Edge is not null) yield return $"edge: a jump or kink across y[0], straightened by {Terms(form.Edge.Terms.Length)}";
        yield return "weightiest variables: "
            + Names(letter, Enumerable.Range(0, tuning.Dimension).OrderByDescending(j => tuning.Weights[j]));
        yield return "periodization: "
            + string.Join("; ", tuning.Maps.Index().GroupBy(map => map.Item).OrderBy(group => group.Count()).Select(group =>
                $"{group.Key} on {(group.Count() == tuning.Dimension ? "all" : Names(letter, group.Select(map => map.Index)))}"));
        if (tuning.Controls.Any(control => !control.IsConstant))
        {
            string ridge = tuning.Controls.Any(control => control.Inner.Length > 0) ? "a function of one sum, and " : "";
            Link[] links = tuning.Controls.MaxBy(control => control.Links.Length)!.Links;
            int terms = tuning.Controls.Max(control => control.Terms.Length);
            yield return $"control variate: {ridge}{Chain(links)}a polynomial of {Terms(terms)}";
        }

        yield return Invariant($"lattice: CBC with alpha = {tuning.Alpha}, at most {tuning.Points} points");
    }

    private static string Terms(int count) => count == 1 ? "1 term" : Invariant($"{count} terms");

    private static string Chain(Link[] links) => links.Length == 0 ? ""
        : links.All(link => link.Columns == 1) ? Invariant($"a product of {links.Length} factors, and ")
        : Invariant($"a chain of {links.Length} links, and ");

    private static string Names(string letter, IEnumerable<int> variables)
    {
        int[] all = [.. variables];
        return string.Join(", ", all.Take(Shown).Select(j => Invariant($"{letter}[{j}]")))
            + (all.Length > Shown ? Invariant($" and {all.Length - Shown} more") : "");
    }

    private static string Turn(Form form, int d)
    {
        double[] first = Rotation.Turn(form.Reflections, [1, .. new double[d - 1]]);
        IEnumerable<string> parts = first.Index().OrderByDescending(part => Math.Abs(part.Item)).Take(3)
            .Select(part => Invariant($"{part.Item:+0.00;-0.00} z[{part.Index}]"));
        return Invariant(
            $"rotation: {form.Reflections.Length} of the normal scores z, y[0] = {string.Join(" ", parts)}{(d > 3 ? " ..." : "")}");
    }

    private static string Importance(Form form)
    {
        double[] scales = form.Scales.Length > 0 ? form.Scales : [1];
        double distance = Math.Sqrt(Dense.Dot(form.Shift, form.Shift));
        return Invariant($"importance map: moved by {distance:0.0#} standard deviations, scaled by {scales.Min():g2} to {scales.Max():g2}");
    }
}
