using LatticeGen.Core;

namespace LatticeGen.Generator;

/// <summary>What a search costs, in units of one kernel value read and multiplied in.</summary>
internal static class SearchWork
{
    public static double Of(TableParameters table)
    {
        RuleParameters rule = table.Rule;
        int orders = rule.Space.Orders is null ? 1 : Math.Max(1, new SpaceModel(rule.Space).Whole.Interactions.Rows);
        return table.Entries * (rule.ByComponents ? ByComponents(rule, orders) : BestOfR(rule, orders));
    }

    // As if no candidate were dropped early. Small rules are charged for drawing their vectors, and each kernel table
    // as if it were that many more dimensions.
    private static double BestOfR(RuleParameters rule, int orders)
    {
        const int PointsPerComponent = 16, PerCandidate = 1000, DimensionsPerKernelTable = 32;
        double points = rule.Space.Family == Family.Walsh ? rule.MaxPoints : rule.MaxPoints / 2.0, candidates = rule.CountCandidates();
        double kernelTables = rule.Prime == PrimeChoice.PerCandidate ? candidates : 1;
        double perCandidate = rule.Space.Dimension * (orders * points + PointsPerComponent) + PerCandidate;
        return candidates * perCandidate + kernelTables * DimensionsPerKernelTable * points;
    }

    // A correlation for each component, in double-double where errors of about M^(-2 alpha) are beyond doubles. A
    // sequence also builds a rule for each of its sizes.
    private static double ByComponents(RuleParameters rule, int orders)
    {
        const int InDoubles = 80, Precisely = 640, PerOrder = 5, PerComponent = 20_000, RulesPerSequence = 3, BitsOfDoubles = 44;
        bool doublesSuffice = 2 * rule.Space.Alpha * rule.Degree <= BitsOfDoubles;
        double perPoint = (doublesSuffice ? InDoubles : Precisely) + PerOrder * orders;
        return (rule.MinPoints is null ? 1 : RulesPerSequence) * rule.Space.Dimension * (perPoint * rule.MaxPoints / 2 + PerComponent);
    }
}
