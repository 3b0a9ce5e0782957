using LatticeGen.Core;

namespace LatticeGen.Generator;

/// <summary>The C# that makes a spec or a space from its numbers.</summary>
internal static class SpecText
{
    public const string Library = "global::LatticeGen.";

    public static string Of(RuleParameters rule)
    {
        SpaceParameters space = rule.Space;
        string where = space.Orders is null ? $"d: {NumberText.Of(space.Dimension)}, {AlphaAndWeights(space)}" : Of(space);
        string size = space.Family == Family.Walsh ? "degree: " + NumberText.Of(rule.Degree) : "M: " + NumberText.Of(rule.MaxPoints);
        var options = new List<string>();
        if (rule.Eta != Limits.DefaultEta) options.Add("Eta = " + NumberText.Of(rule.Eta));
        if (rule.Policy is { } policy) options.Add($"Policy = {Library}CandidatePolicy.{policy}");
        if (rule.Candidates is int candidates) options.Add("Candidates = " + NumberText.Of(candidates));
        if (rule.Prime != PrimeChoice.PerDraw) options.Add($"Prime = {Library}PrimeChoice.{rule.Prime}");
        if (rule.ByComponents) options.Add($"Search = {Library}RuleSearch.{rule.Search}");
        if (rule.Tau != 0) options.Add("Tau = " + NumberText.Of(rule.Tau));
        return $"new({where}, {size})" + (options.Count == 0 ? "" : $" {{ {string.Join(", ", options)} }}");
    }

    public static string Of(SpaceParameters space)
    {
        string d = space.GammaDecay is null ? "" : $"d: {NumberText.Of(space.Dimension)}, ";
        string orders = space.Orders switch
        {
            null => "",
            { Listed: null } => $", {Library}OrderWeights.Factorial({NumberText.Of(space.Orders.FactorialPower)})",
            { Listed: var listed } =>
                $", new {Library}OrderWeights({Array(listed)}, factorialPower: {NumberText.Of(space.Orders.FactorialPower)})",
        };
        return $"new {Library}KorobovSpace({d}{AlphaAndWeights(space)}{orders})";
    }

    private static string AlphaAndWeights(SpaceParameters space) =>
        $"alpha: {NumberText.Of(space.Alpha)}, "
            + (space.GammaDecay is double decay ? "gammaDecay: " + NumberText.Of(decay) : "weights: " + Array(space.Weights!));

    private static string Array(IEnumerable<double> values) => $"new double[] {{ {NumberText.Join(", ", values)} }}";
}
