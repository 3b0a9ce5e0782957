using System.Globalization;
using CsCheck;

namespace LatticeGen.Tests;

/// <summary>Core's own conversions against those of this runtime, which are exact, and which the first release used.</summary>
public class NumberTextTests
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    // Any bits, short decimals, simple fractions, and short binary fractions, whose digits end in ties.
    private static readonly Gen<double> Doubles = Gen.OneOf(
        Gen.Long.Select(BitConverter.Int64BitsToDouble),
        Gen.Select(Gen.Int[0, 9_999_999], Gen.Int[-330, 310]).Select((digits, power) => double.Parse($"{digits}e{power}", Invariant)),
        Gen.Select(Gen.Int[0, 999], Gen.Int[-8, 18]).Select((digits, power) => double.Parse($"{digits}e{power}", Invariant)),
        Gen.Int[1, 9999].Select(n => 1.0 / n),
        Gen.Select(Gen.Int[1, 4095], Gen.Int[-40, 60]).Select((whole, power) => Math.ScaleB(whole, power)));

    [Fact]
    public void ItPrintsWhatTheRuntimeDoes()
    {
        Doubles.Holds(Check, count: 20_000);
        Assert.All([-0.0, double.MaxValue, double.NegativeInfinity, 9.999995, 9.9999999999999995e22], Check);
        Assert.All(Enumerable.Range(-1074, 2098), power => Check(Math.ScaleB(1, power)));

        static void Check(double value)
        {
            string[] texts = [value.ToString("g15", Invariant), value.ToString("g16", Invariant), value.ToString("g17", Invariant)];
            Assert.Equal(texts.First(text => double.Parse(text, Invariant).Equals(value)), NumberText.Of(value));
            if (value is > 0 and <= double.MaxValue)
                Assert.Equal(value.ToString("0.00000e+00", Invariant), NumberText.Scientific(value, 5, 2));
        }
    }

    [Fact]
    public void ItReadsWhatTheRuntimeDoes()
    {
        Doubles.Holds(value => Assert.All(["e3", "e16", "e30", "R"], format => Check(value.ToString(format, Invariant))), count: 5000);
        Gen.String[Gen.Char["0123459.e-+E "], 0, 8].Holds(Check, count: 5000);
        string zeros = new('0', 900);
        string[] hard =
        [
            "9007199254740993", $"9007199254740993.{zeros}1", "9007199254740995", "2.4703282292062327e-324", "2.4703282292062328e-324",
            "1.7976931348623158e308", "1.7976931348623159e308", "2.2250738585072011e-308", "1e99999999999999999999", $"0.{zeros}1e901",
            "nan", "0.02133",
        ];
        Assert.All(hard, Check);

        static void Check(string text)
        {
            bool isNumber = double.TryParse(text, NumberStyles.Float, Invariant, out double expected);
            Assert.Equal((text, isNumber, expected), (text, NumberText.TryParse(text, out double actual), actual));
        }
    }
}
