namespace LatticeGen.Core;

/// <summary>
/// For normal y: a mixture of distributions, each sampled by a lattice of its own. A point's weight is the normal density over
/// the whole mixture's. The first component is the normal distribution itself, so no weight is above 1 over its share.
/// </summary>
/// <param name="Variables">The m variables that components shape.</param>
/// <param name="Components">Their shares count relative to their sum.</param>
internal sealed record MixturePart(int[] Variables, MixtureComponent[] Components) : FormPart
{
    public const int MostVariables = 40, MostComponents = 32;

    public static FormPart? Read(TuningLines lines, Form form)
    {
        if (!form.IsNormal || lines.Version < 2 || !lines.IsNext("mixture")) return null;
        if (form.HasWeights) throw lines.Fail("a mixture goes with no shift and no scales");
        int[] variables = lines.Variables("mixture", 0, MostVariables);
        var components = new List<MixtureComponent>();
        do components.Add(MixtureComponent.Read(lines, variables.Length));
        while (lines.IsNext("component") && components.Count < MostComponents);
        return components[0] is { Spread: 1, Centre.Length: 0 }
            ? new MixturePart(variables, [.. components])
            : throw lines.Fail("the first component of a mixture is the measure itself");
    }

    public override IEnumerable<string> Lines() =>
        Components.Select(component => component.Line()).Prepend(("mixture " + NumberText.Join(" ", Variables)).TrimEnd());

    /// <summary>A prime for each component, or 0 for the least ones where the points are too few. The first is never left out.</summary>
    public override int[] Strata(int points)
    {
        int[] sizes = new int[Components.Length];
        int[] rising =
            [0, .. Enumerable.Range(1, sizes.Length - 1).OrderByDescending(k => Components[k].Share).Take(points / 2 - 1).Reverse()];

        // What a prime leaves of one component's share passes on to the larger ones.
        for (int place = 0; place < rising.Length; place++)
        {
            double share = Components[rising[place]].Share / rising.Skip(place).Sum(k => Components[k].Share);
            int room = points - 2 * (rising.Length - 1 - place);
            points -= sizes[rising[place]] = Primes.AtMost(Math.Max(2, Math.Min((int)(share * points + 1), room)));
        }

        return sizes;
    }
}
