using System.Collections.ObjectModel;

namespace LatticeGen.Tests;

/// <summary>The runs of the seeds 1, 2, 3 and so on that have been made so far.</summary>
internal sealed class SeededRuns<T>(T[] first, Func<long, T>? run) : ReadOnlyCollection<T>(new List<T>(first))
{
    // A coverage of 80% is a bug. It passes at most one time in 20, and the allowed rate fails at most one time in 1,000.
    private const double BadRate = 0.2, PassOdds = 20, FailOdds = 1000;

    /// <summary>Wald's sequential test of an allowed rate of failure against 20%. At 8%, it takes 22 runs or more.</summary>
    public void FailAtMost(double rate, Func<T, bool> fails)
    {
        Assert.InRange(rate, 0.001, BadRate / 2);
        int failures = this.Count(fails);
        double OddsOfBad() => Math.Exp(failures * Math.Log(BadRate / rate) + (Count - failures) * Math.Log((1 - BadRate) / (1 - rate)));
        while (OddsOfBad() > 1 / PassOdds)
        {
            if (OddsOfBad() >= FailOdds) Assert.Fail($"{failures} of {Count} runs failed, against a rate of {rate}.");
            if (run is null) Assert.Fail($"{failures} of {Count} runs failed, which does not rule out {BadRate}. Use Seeds.AtLeast.");
            Items.Add(run(Count + 1));
            failures += fails(this[^1]) ? 1 : 0;
        }
    }
}
