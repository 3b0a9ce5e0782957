using LatticeGen.Core;

namespace LatticeGen;

/// <summary>Sums a model where a plan would sum the integrand, with the same weights and polynomials.</summary>
internal sealed class ModelRun
{
    // The evaluations of a model behind a batch: a few seconds' worth, or so many for each of the integrand's, up to a limit.
    private const int UsualWork = 1 << 22, MostWork = 1 << 25, WorkPerEvaluation = 32;

    // A model with so many inputs costs twice as much as one with few.
    private const int CostlyInputs = 200;

    private readonly BlockEvaluator evaluator;
    private readonly int components;

    public ModelRun(Surrogate model, TuningData plan)
    {
        plan = plan with { Offsets = new double[components = model.Components] };
        evaluator = new(TunedPipeline.Of(plan, new(), new TunedValues(plan)), model, plan.Dimension);
    }

    /// <summary>The most points for each of so many runs on a model, beside replications of a size.</summary>
    public static int MostPoints(int inputs, int points, int runs)
    {
        long work = Math.Clamp((long)WorkPerEvaluation * points * runs, UsualWork, MostWork);
        return (int)(Affordable(work, inputs) / runs);
    }

    /// <summary>The evaluations of a model with so many inputs that cost as much as these do of one with few.</summary>
    public static long Affordable(long work, int inputs) => work * CostlyInputs / (CostlyInputs + inputs);

    /// <summary>For each component.</summary>
    public double[] Means(PointSet set, CancellationToken cancellation)
    {
        var sums = new DoubleDouble[components];
        double[] memory = new double[evaluator.BlockSize * evaluator.MemoryPerPoint];
        for (int first = 0; first < set.N; first += evaluator.BlockSize)
        {
            int count = Math.Min(evaluator.BlockSize, set.N - first);
            Span<double> outputs = evaluator.Evaluate(set, first, count, memory, [], cancellation);
            for (int c = 0; c < sums.Length; c++) sums[c] += Columns.Sum(outputs.Slice(c * count, count)) / set.N;
        }

        return Array.ConvertAll(sums, sum => sum.Hi);
    }
}
