using LatticeGen.Core;
using static System.FormattableString;

namespace LatticeGen;

/// <summary>The variables, or groups of them, among which a variance is shared out.</summary>
/// <param name="Dimension">The model's variables.</param>
/// <param name="Groups">Those of each factor.</param>
/// <param name="Names">One for each factor.</param>
internal sealed record Factors(int Dimension, int[][] Groups, string[] Names)
{
    // The indices of one output are functions of at most MeanFunctions.MostComponents means.
    private const int Most = 2000;

    // Eight replications of two points are the least that give an interval worth the name.
    private const int LeastPoints = 16, LeastPerReplication = 4;

    public int Count => Groups.Length;

    /// <summary>The calls that one point of a run takes.</summary>
    public int Calls => Count + 2;

    /// <summary>Tells these groups from any others. Checkpoints hold its fingerprint.</summary>
    public double[] Layout => [.. Groups.SelectMany(group => group.Append(-1)).Select(j => (double)j)];

    public static Factors Each(int d) =>
        Of(d, [.. Enumerable.Range(0, Require.InRange(d, 1, Most, nameof(d))).Select(j => new[] { j })]);

    public static Factors Each(IReadOnlyList<string> names)
    {
        string[] own = Checked(names, Most, nameof(names));
        return Each(own.Length) with { Names = own };
    }

    public static Factors Of(int d, IReadOnlyList<int[]> groups)
    {
        ArgumentNullException.ThrowIfNull(groups);
        Require.InRange(d, 1, Limits.MaxDimension / 2, nameof(d));
        Require.InRange(groups.Count, 1, Most, "groups.Count");
        int[][] sets = [.. groups.Select((group, g) => group is { Length: > 0 }
            ? Array.ConvertAll(group, j => Require.InRange(j, 0, d - 1, $"a variable of groups[{g}]"))
            : throw Require.Invalid(nameof(groups), $"groups[{g}] has no variables."))];
        return new(d, sets, Array.ConvertAll(sets, set => string.Join(", ", set.Select(j => Invariant($"x[{j}]")))));
    }

    public static Factors Of(IReadOnlyList<string> names, IReadOnlyList<(string Name, string[] Inputs)> groups)
    {
        ArgumentNullException.ThrowIfNull(groups);
        string[] inputs = Checked(names, Limits.MaxDimension / 2, nameof(names));
        string[] own = Checked([.. groups.Select(group => group.Name)], Most, nameof(groups));
        int[] Places(string[]? members) => Array.ConvertAll(members ?? [], member => PlaceOf(member, inputs, nameof(groups)));
        return Of(inputs.Length, [.. groups.Select(group => Places(group.Inputs))]) with { Names = own };
    }

    /// <summary>Capitals matter only where two names differ in nothing else.</summary>
    public static int PlaceOf(string name, string[] names, string parameter)
    {
        int place = Array.IndexOf(names, name);
        if (place < 0) place = Array.FindIndex(names, own => own.Equals(name, StringComparison.OrdinalIgnoreCase));
        return place >= 0 ? place : throw Require.Invalid(parameter, $"There is no '{name}'. There are {TuningSummary.Abridged(names)}.");
    }

    /// <summary>The same factors, as groups of the uniform or normal variables that a measure starts from.</summary>
    public Factors InSourcesOf(Measure? measure) =>
        measure is null ? this : this with { Groups = Array.ConvertAll(Groups, group => Array.ConvertAll(group, measure.SourceOf)) };

    /// <summary>The points of a pair's calls: A, then B, then for each factor A with that factor's variables from B.</summary>
    public IEnumerable<double[]> PointsOf(double[] a, double[] b)
    {
        yield return a;
        yield return b;
        foreach (int[] group in Groups)
        {
            double[] mixed = [.. a];
            foreach (int j in group) mixed[j] = b[j];
            yield return mixed;
        }
    }

    /// <summary>Refuses a budget of calls that is too small for any interval.</summary>
    public void CheckBudget(long budget, IntegrationOptions options)
    {
        long least = Calls * Math.Max(LeastPoints, (long)LeastPerReplication * options.GivenReplications ?? 0);
        if (budget >= least) return;
        throw Require.OutOfRange(nameof(options.MaxEvaluations), $"MaxEvaluations is {budget}, but {Count} indices take at least {least}.");
    }

    private static string[] Checked(IReadOnlyList<string> names, int most, string parameter)
    {
        ArgumentNullException.ThrowIfNull(names, parameter);
        Require.InRange(names.Count, 1, most, parameter + ".Count");
        var taken = new HashSet<string>();
        foreach ((int place, string name) in names.Index())
        {
            if (string.IsNullOrWhiteSpace(name)) throw Require.Invalid(parameter, $"{parameter}[{place}] has no name.");
            if (!taken.Add(name)) throw Require.Invalid(parameter, $"The name '{name}' is used twice in {parameter}.");
        }

        return [.. names];
    }
}
