using LatticeGen.Core;

namespace LatticeGen.Generator;

/// <summary>The outcome of the costly step.</summary>
/// <param name="Plan">What was asked for.</param>
/// <param name="Refusal">Set where the weights are refused, which takes the kernel to find out.</param>
/// <param name="Data">Null where the program computes it on first use.</param>
/// <param name="LargestWeight">The theorems exclude product weights above 1. Null for order weights.</param>
/// <param name="LeastMaxPoints">The least M that meets the theorems' condition; null where they do not apply.</param>
internal sealed record TableResult(TablePlan Plan, Problem? Refusal, TableData? Data, double? LargestWeight, double? LeastMaxPoints)
{
    public static TableResult Compute(TablePlan plan, CancellationToken cancellation)
    {
        TableParameters table = plan.Table;
        RuleParameters rule = table.Rule;
        var model = new RuleModel(rule, new(rule.Space));
        if (model.Refusal is Problem refusal) return new(plan, refusal, null, null, null);

        // The attribute's own wording of the parameters, so that the output does not depend on the route.
        TableData? data = plan.Search ? Searched(table, cancellation) : plan.Stored;
        if (data is not null) data = data with { Parameters = table };
        if (rule.Space.Orders is not null) return new(plan, null, data, null, null);
        bool isThePapers = table.Kind == TableKind.Lattice && !rule.ByComponents;
        return new(plan, null, data, model.Space.Weights.Max(), isThePapers ? ErrorBounds.LeastMaxPoints(model.Space, rule.Eta) : null);
    }

    public static TableData Searched(TableParameters table, CancellationToken cancellation) =>
        SearchCache.GetOrAdd(table, () => Search(new(table.Rule, new(table.Rule.Space)), table, cancellation));

    private static TableData Search(RuleModel model, TableParameters table, CancellationToken cancellation)
    {
        // RS1035 bans all of Environment for its settings and I/O; the thread count changes no output.
#pragma warning disable RS1035
        int threads = Environment.ProcessorCount;
#pragma warning restore RS1035
        if (table.Kind == TableKind.Sequence) return SequenceSearch.Construct(model, threads, null, cancellation);
        return new(
            table, model.WithErrors(model.SelectTable(table.Seed, table.Entries, threads, null, cancellation), threads, cancellation));
    }
}
