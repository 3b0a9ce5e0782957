using System.Text.RegularExpressions;
using LatticeGen.Core;
using static LatticeGen.DistributionFamilies;

namespace LatticeGen;

/// <summary>Reads a distribution as people type one: a family, and its parameters in order or by name.</summary>
internal static partial class DistributionText
{
    public static InputDistribution Parse(string text)
    {
        if (PrintedNumber.TryParse(text.Trim(), out double value) && double.IsFinite(value)) return InputDistribution.Constant(value);
        if (Call().Match(text) is not { Success: true } call)
            throw new FormatException($"expected a distribution such as normal(10, 2), but found {NumberText.Quote(text)}");
        (string family, string[] items) = (Usual(call.Groups[1].Value), Items(call.Groups[2].Value));
        try
        {
            return family == DiscreteFamily ? Discrete(items) : OfParameters(family, items);
        }
        catch (ArgumentException error)
        {
            throw new FormatException($"in {NumberText.Quote(text)}, {ParameterSuffix().Replace(error.Message, "").TrimEnd('.')}", error);
        }
    }

    // Where semicolons separate the parameters, a comma marks decimals.
    private static string[] Items(string list)
    {
        if (list.Contains(';'))
        {
            string[] items = list.Split(';', StringSplitOptions.TrimEntries);
            return list.Contains('.') && list.Contains(',')
                ? throw Ambiguous(list)
                : Array.ConvertAll(items, item => item.Replace(',', '.'));
        }

        if (list.Contains(", ") && TightComma().IsMatch(list)) throw Ambiguous(list);
        return list.Trim().Length == 0 ? [] : list.Split(',', StringSplitOptions.TrimEntries);
    }

    private static InputDistribution OfParameters(string family, string[] items)
    {
        Parametrisation[] forms = [.. All.Where(form => form.Family == family)];
        if (forms.Length == 0)
        {
            string known = string.Join(", ", All.Select(form => form.Family).Append(DiscreteFamily).Distinct());
            throw new FormatException($"there is no distribution {NumberText.Quote(family)}; there are {known}");
        }

        (string? Name, double Value)[] given = [.. items.Select(item => item.Split('=', 2) is [var name, var number]
            ? (Usual(name), Number(number))
            : ((string?)null, Number(item)))];

        // One end of a truncated normal is enough.
        if (family == "truncatednormal" && given is [_, _, { Name: "min" or "max" } end])
            given = [.. given, end.Name == "min" ? ("max", double.PositiveInfinity) : ("min", double.NegativeInfinity)];
        foreach (Parametrisation form in forms)
        {
            if (InOrder(form.Names, given) is { } parameters) return form.Make(parameters);
        }

        string found = NumberText.Quote(string.Join(", ", items));
        throw new FormatException($"expected {string.Join(" or ", forms.AsEnumerable())}, but the parameters are {found}");
    }

    // Null unless each name gets just one value.
    private static double[]? InOrder(string[] names, (string? Name, double Value)[] given)
    {
        if (given.Length != names.Length) return null;
        int[] places = [.. given.Select((parameter, k) => parameter.Name is null ? k : Array.IndexOf(names, parameter.Name))];
        if (places.Contains(-1) || places.Distinct().Count() < places.Length) return null;
        return [.. names.Select((_, place) => given[Array.IndexOf(places, place)].Value)];
    }

    private static InputDistribution Discrete(string[] items)
    {
        string[][] pairs = Array.ConvertAll(items, item => item.Split([':', '='], 2));
        if (pairs.DistinctBy(pair => pair.Length).Count() > 1)
            throw new FormatException("give a probability for every value, as in discrete(1: 0.3, 2: 0.7), or for none");
        double[] probabilities = [.. pairs.Where(pair => pair.Length == 2).Select(pair => Number(pair[1]))];
        return InputDistribution.Discrete(Array.ConvertAll(pairs, pair => Number(pair[0])), probabilities);
    }

    private static double Number(string text) => PrintedNumber.TryParse(text.Trim(), out double value) && !double.IsNaN(value)
        ? value
        : throw new FormatException($"expected a number, but found {NumberText.Quote(text.Trim())}");

    private static FormatException Ambiguous(string list) => new(
        $"a comma in {NumberText.Quote(list)} may be part of a number; write decimals with a point, and no thousands separators");

    [GeneratedRegex(@"^\s*(\p{L}[\p{L} _-]*)\(([^()]*)\)\s*$")]
    private static partial Regex Call();

    // Between digits, where neither number has a point that would settle it.
    [GeneratedRegex(@"(?<![\d.])\d+,\d+(?![\d.])")]
    private static partial Regex TightComma();

    [GeneratedRegex(@" \(Parameter '\w+'\)")]
    private static partial Regex ParameterSuffix();
}
