using static System.Math;

namespace LatticeGen.Tests;

/// <summary>A tuning that holds a model.</summary>
public class StoredModelTests : Scratch
{
    private static readonly IntegrationOptions Options = ThoroughTests.Normal with { MaxEvaluations = 2000, Replications = 16 };
    private static readonly TunedRule Tuned = Integrator.Tune(4, ThoroughTests.Largest, Options with { MaxThreads = 2 });

    [Fact]
    public void ItLoadsAsTheSameRuleAndGainsOnASimilarIntegrandWithNoTraining()
    {
        Tuned.Save(PathOf("largest.latticetuning"));
        TunedRule loaded = TunedRule.Load(PathOf("largest.latticetuning"));
        Assert.Equal(Tuned, loaded);
        Assert.Contains("model:", loaded.WithPoints(500).ToString());
        Assert.InRange(loaded.Tuning.PilotEvaluations, 1500, 2000);

        static double Similar(ReadOnlySpan<double> z) => 3 * ThoroughTests.Largest(z) + 0.1 * z[0] * z[0];
        TunedRule bare = TunedRule.Select(loaded.Tuning with { Model = null }, 1, default);
        Assert.Equal(Tuned.Integrate(Similar, Options), loaded.Integrate(Similar, Options));
        double without = bare.Integrate(Similar, Options).StandardError;
        Expect.Covers(3 * ThoroughTests.MeanOfLargest + 0.1, loaded.Integrate(Similar, Options), without / 2);
    }

    // More replications make the run's own error small, and leave that of the stored mean.
    [Fact]
    public void TheErrorOfItsMeanIsPartOfTheInterval()
    {
        ModelData model = TunedRule.Parse(Tuned.Text.Split('\n'), "tuning").Model!;
        double[] means = [.. model.Heads[0].Means.Select((mean, run) => mean + (run % 2 == 0 ? 0.04 : -0.04))];
        TuningData doubtful = Tuned.Tuning with { Model = model with { Heads = [model.Heads[0] with { Means = means }] } };
        Estimate estimate = TunedRule.Select(doubtful, 1, default)
            .Integrate(z => 2 * ThoroughTests.Largest(z), Options with { Replications = 200, MaxEvaluations = null });
        Expect.Close(2 * 0.04 / Sqrt(15), estimate.StandardError, 0.1);
    }
}
