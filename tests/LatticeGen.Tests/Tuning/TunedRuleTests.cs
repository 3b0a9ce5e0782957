using CsCheck;
using MathNet.Numerics.Statistics;
using static System.Math;

namespace LatticeGen.Tests;

public class TunedRuleTests : Scratch
{
    private static readonly IntegrationOptions Normal = new()
    {
        Seed = 1,
        Measure = Measure.Gaussian(3),
        MaxEvaluations = 20_000,
        Replications = 16,
    };
    private static readonly TunedRule Call = Integrator.Tune(3, z => Max(Exp(0.2 * (z[0] + z[1] + z[2])) - 1, 0), Normal);

    public static TheoryData<string> Stored =>
        ["version1-edge", "version1-importance", "version1-uniform", "version1-product", "version2-mixture", "version2-model"];

    [Fact]
    public void ASavedTuningLoadsAsTheSameRuleAndNeedsNoPilot()
    {
        Call.Save(PathOf("call.latticetuning"));
        TunedRule loaded = TunedRule.Load(PathOf("call.latticetuning"));
        Assert.Equal(Call, loaded);
        long calls = 0;
        Estimate estimate = loaded.Integrate(z => z[0] * z[0] + 0 * calls++, Normal);
        Assert.Equal(Call.Integrate(z => z[0] * z[0], Normal), estimate);
        Assert.InRange(calls, 16 * (loaded.MaxPoints - 60), 16 * loaded.MaxPoints);
        Assert.InRange(new FileInfo(PathOf("call.latticetuning")).Length, 200, 20_000);
        Assert.Equal(1009, loaded.WithPoints(1010).MaxPoints);
    }

    // Between them the stored files have every kind of line. None was tuned for these integrands.
    [Theory]
    [MemberData(nameof(Stored))]
    public void AStoredTuningOpensWholeAndIsUnbiasedOnOtherIntegrands(string name)
    {
        string path = Repository.Data(name + ".latticetuning");
        TunedRule rule = TunedRule.Load(path);
        Assert.Equal(File.ReadLines(path).Where(line => line[0] != '#'), rule.Text.Split('\n'));
        bool normal = rule.Tuning.MeasureIsNormal;
        var options = new IntegrationOptions { Measure = normal ? Measure.Gaussian(3) : null };
        SeededRuns<Estimate[]> runs = Seeds.AtLeast(40, seed => rule.Integrate(2, (x, values) =>
        {
            values[0] = 3 + Cos(x[0] - x[2]);
            values[1] = x[1] < 0.25 ? 1 : 0;
        }, options with { Seed = seed }));
        double[] truths = normal ? [3 + Exp(-1), 0.5987063256829237] : [5 - 2 * Cos(1), 0.25];
        for (int c = 0; c < 2; c++)
        {
            double[] values = [.. runs.Select(run => run[c].Value)];
            Expect.Close(truths[c], values.Mean(), 0, 4.5 * values.StandardDeviation() / Sqrt(values.Length));
            runs.FailAtMost(0.08, run => !run[c].Holds(truths[c]));
        }

        string pinned = File.ReadLines(Repository.Data("tunings.txt")).Single(line => line.StartsWith(name, StringComparison.Ordinal));
        Expect.Close(double.Parse(pinned[name.Length..], System.Globalization.CultureInfo.InvariantCulture), runs[0][0].Value, 1e-11);
    }

    [Fact]
    public void ItGainsOnASimilarIntegrand()
    {
        static double Other(ReadOnlySpan<double> z) => Max(Exp(0.2 * (z[0] + z[1] + z[2])) - 1.1, 0);
        double sigma = 0.2 * Sqrt(3), d = -Log(1.1) / sigma;
        double truth = Exp(sigma * sigma / 2) * NormalCdf.Of(d + sigma) - 1.1 * NormalCdf.Of(d);
        Estimate plain = new OnlineRule(new(3, 1, 1, 1250)).Integrate(Other, Normal with { Periodization = Periodization.Tent });
        Expect.Covers(truth, Call.Integrate(Other, Normal), plain.StandardError / 3);
    }

    [Fact]
    public void ItRefusesWhatItWasNotTunedFor()
    {
        Expect.Refusal("Gaussian or Brownian", () => Call.Integrate(_ => 1));
        Expect.Refusal("own periodization", () => Call.Integrate(_ => 1, Normal with { Periodization = Periodization.Tent }));
        Expect.Refusal("points", () => Call.WithPoints(1));
        Assert.Throws<NotSupportedException>(() => Call.PadTo(5));
        Assert.ThrowsAny<IOException>(() => Call.Save(PathOf("missing/call.latticetuning")));
    }

    [Theory]
    [MemberData(nameof(Stored))]
    public void ADamagedFileIsRefusedWithItsLine(string name)
    {
        string text = TunedRule.Load(Repository.Data(name + ".latticetuning")).Text;
        Gen.Select(Gen.Int[0, text.Length - 1], Gen.Char["0189-.e x*:\n"], Gen.Bool).Holds(t =>
        {
            string damaged = t.Item3 ? text[..t.Item1] : text[..t.Item1] + t.Item2 + text[(t.Item1 + 1)..];
            if (damaged == text) return;
            Assert.Matches(@"input.txt.*line \d+", Assert.Throws<InvalidDataException>(() => TunedRule.Load(FileWith(damaged))).Message);
        });
    }

    [Theory]
    [MemberData(nameof(Stored))]
    public void DamageUnderAValidChecksumIsRefusedOrStillGivesANumber(string name) =>
        Damage.OfKeyedLines(File.ReadAllText(Repository.Data(name + ".latticetuning"))).Holds(text =>
        {
            Exception? refusal = Record.Exception(() =>
            {
                // A larger size may be valid, and only takes long.
                TuningData tuning = TunedRule.Parse(text.Split('\n'), "input");
                TunedRule rule = TunedRule.Select(tuning with { Points = Min(tuning.Points, 500), Entries = 1 }, 1, default);
                Measure? measure = tuning.MeasureIsNormal ? Measure.Gaussian(tuning.Dimension) : null;
                Estimate estimate = rule.Integrate(x => Cos(x[0]), new() { Seed = 1, Measure = measure, Replications = 4 });
                Assert.True(double.IsFinite(estimate.Value) && double.IsFinite(estimate.HalfWidth), text);
                Assert.NotEmpty(rule.ToString());
            });
            if (refusal is not (null or InvalidDataException or OverflowException)) Assert.Fail($"{refusal}\n{text}");
        }, 400);

    [Fact]
    public void ASmallFileOfHugeContentsIsRefusedAtOnce()
    {
        string[] lines =
        [
            "latticetuning 1", "d 100000", "measure normal", "pilot 0", "rate 0", "points 2", "entries 1", "alpha 1", "weights 0.001*100000",
            "maps tent*100000", "variables normal", .. Enumerable.Repeat("reflection 1*100000", 400),
        ];
        string path = FileWith(string.Join("\n", KeyedLines.Sealed([.. lines])));
        Assert.Contains(
            "holds at most", Assert.Single(Child.Run([.. Child.Host, "load", path], "DOTNET_GCHeapHardLimit=0x10000000").Lines));
    }

    [Theory]
    [InlineData("version1-uniform", "singular", "singular 999", "variable")]
    [InlineData("version1-uniform", "maps ", "maps cosine tent*2", "no map named 'cosine'")]
    [InlineData("version1-uniform", "tilts ", "tilts 0 1 1", "is not in")]
    [InlineData("version1-uniform", "weights ", "weights 1*2000000000", "takes 3 values")]
    [InlineData("version1-uniform", "inner ", "inner 1 3:1", "not a variable and a degree")]
    [InlineData("version1-uniform", "latticetuning ", "latticetuning 3", "version")]
    [InlineData("version1-product", "link 0 ", "link 1 1 1 2", "a variable of its own")]
    [InlineData("version1-product", "link 0 ", "link 0 9 1*18", "1 to 8 columns")]
    [InlineData("version1-product", "link 0 ", "link 0 2 1 2 3", "have one degree")]
    [InlineData("version1-edge", "reflection ", "reflection 0*3", "needs a direction")]
    [InlineData("version1-edge", "maps ", "maps tent*3", "'edge'")]
    [InlineData("version2-model", "model ", "model 24 20", "a multiple of 8")]
    [InlineData("version2-model", "model ", "model 128*12", "'layer' takes 512 values")]
    [InlineData("version2-model", "head ", "head 1e280 0 1 -500 500", "below 1e290")]
    [InlineData("version2-model", "means ", "means 1.25", "takes 16 values")]
    [InlineData("version1-importance", "scales ", "scales 1 NaN 1", "NaN")]
    public void AnEditThatWouldChangeTheIntegralIsRefusedEvenWithItsChecksum(string name, string key, string line, string cause)
    {
        List<string> lines = [.. TunedRule.Load(Repository.Data(name + ".latticetuning")).Text.Split('\n')[..^1]];
        lines[lines.FindIndex(other => other.StartsWith(key, StringComparison.Ordinal))] = line;
        Assert.Contains(
            cause,
            Assert.Throws<InvalidDataException>(() => TunedRule.Load(FileWith(string.Join("\n", KeyedLines.Sealed(lines))))).Message);
    }
}
