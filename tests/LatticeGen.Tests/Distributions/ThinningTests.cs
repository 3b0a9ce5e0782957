using CsCheck;

namespace LatticeGen.Tests;

public class ThinningTests
{
    [Fact]
    public void AThinnedSampleKeepsItsWeightItsEndsAndEverySumOnAverage() =>
        Gen.Select(Gen.Double[0, 10].Array[300, 600], Gen.Double[1, 9]).Holds(drawn =>
        {
            (double[] values, double cut) = drawn;
            var whole = new Outcomes(values, Array.ConvertAll(values, value => 1 + value));
            double Below(Outcomes own) => own.Values.Zip(own.Weights).Where(point => point.First <= cut).Sum(point => point.Second);
            Outcomes[] thinned = Seeds.Run(100, seed => Outcomes.None.Merged(whole, 64, new(seed, Purpose.Thinning, 0)));
            Assert.All(thinned, own =>
            {
                Assert.InRange(own.Values.Length, 32, 64);
                Assert.Equal((values.Min(), values.Max(), values.Length), (own.Values[0], own.Values[^1], own.Counts!.Sum()));
                Expect.Close(whole.Weights.Sum(), own.Weights.Sum(), 1e-12);
            });

            // A slice errs by at most half its weight as a standard deviation, and a hundred by a tenth of that.
            Expect.Close(Below(whole), thinned.Average(Below), 0, 4 * thinned[0].Weights.Max() / 20);
        }, count: 10);

    [Fact]
    public void RecordsStayWithinTheirRoomAndSurviveACheckpoint()
    {
        const int Outputs = 2, Points = 1000, Replications = 100, Room = 1 << 16;
        var records = new Records(Outputs, 1 + Outputs, Room, seed: 1);
        for (int r = 0; r < Replications; r++)
        {
            double[] Row(int i) => [1, i, Math.Max((i + (double)r / Replications) / Points, 0.3)];
            double[] record = [.. Enumerable.Range(0, Points).SelectMany(Row)];
            records.Add([record], threads: 1, CancellationToken.None);
        }

        double[] stored = records.ToDoubles();
        Assert.InRange(stored.Length, 0, Room);
        var restored = new Records(Outputs, 1 + Outputs, Room, seed: 1);
        restored.Restore(stored, Points);
        Assert.Throws<FormatException>(() => new Records(Outputs, 1 + Outputs, Room, seed: 1).Restore([.. stored, 0], Points));
        var y = new OutputDistribution(() => new(restored.Of(Outputs - 1), null), Estimate.Exact(0, new()), isMean: false);
        Assert.Equal((0.3, 0), (y.Quantile(0.25).Value, y.Quantile(0.25).HalfWidth));
        Expect.Covers(0.7, y.Quantile(0.7), 1e-3);
        Expect.Covers(0.995, y.ExpectedShortfall(0.99), 1e-3);
    }
}
