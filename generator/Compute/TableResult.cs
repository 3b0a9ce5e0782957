using LatticeGen.Core;

namespace LatticeGen.Generator;

/// <summary>The outcome of the costly step.</summary>
/// <param name="Plan">What was asked for.</param>
/// <param name="Overflow">Set where the weights are refused, which takes the kernel to find out.</param>
/// <param name="Entries">Null where the program computes them on first use.</param>
/// <param name="LargestWeight">The theorems exclude weights above 1.</param>
/// <param name="LeastMaxPoints">The least M that meets the theorems' condition; null for polynomial lattices.</param>
internal sealed record TableResult(TablePlan Plan, Problem? Overflow, TableEntry[]? Entries, double LargestWeight, double? LeastMaxPoints)
{
    public static TableResult Compute(TablePlan plan, CancellationToken cancellation)
    {
        RuleParameters rule = plan.Table.Rule;
        var space = new SpaceModel(rule.Space);
        if (space.Overflow is Problem overflow) return new(plan, overflow, null, 0, null);
        TableEntry[]? entries = plan.Search ? SearchCache.GetOrAdd(plan.Table, Search) : plan.Stored?.Entries;
        return new(plan, null, entries, space.Weights.Max(), rule.Space.Family == Family.Korobov ? ErrorBounds.LeastMaxPoints(space, rule.Eta) : null);

        TableEntry[] Search()
        {
            // RS1035 bans all of Environment for its settings and I/O; the thread count changes no output.
#pragma warning disable RS1035
            int threads = Environment.ProcessorCount;
#pragma warning restore RS1035
            var model = new RuleModel(rule, space);
            return model.WithErrors(model.SelectTable(plan.Table.Seed, plan.Table.Entries, threads, null, cancellation), threads, cancellation);
        }
    }
}
