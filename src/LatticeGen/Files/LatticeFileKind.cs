using System.Text.RegularExpressions;

namespace LatticeGen;

/// <summary>What a file's comments say that it holds, as a keyword of LDData.</summary>
/// <param name="Keyword">Null where they say nothing.</param>
/// <param name="IsCertain">False where a first comment only starts with the keyword, as the title of a plain list might.</param>
internal readonly partial record struct LatticeFileKind(string? Keyword, bool IsCertain)
{
    public const string Lattice = "lattice", Polynomial = "plattice", Shift = "shiftmod1";

    private static readonly (string Start, string Keyword)[] OfLatNetBuilder =
    [
        ("Parameters for a lattice rule", Lattice), ("Parameters for a polynomial lattice rule", Polynomial),
        ("Parameters for a digital net", "dnet"), ("Initial direction numbers", "sobol"),
    ];

    /// <summary>Whether the values of a polynomial lattice start with its base, which LatNet Builder leaves out.</summary>
    public bool HasBase { get; private init; } = true;

    public string Contents => Keyword switch
    {
        Lattice or Polynomial => "a lattice",
        Shift => "a shift",
        "dnet" => "the generating matrices of a digital net",
        "sobol" or "soboljk" => "the direction numbers of Sobol' points",
        "dshift" => "a digital shift",
        _ => "a scramble for a digital net",
    };

    public static LatticeFileKind Of(List<string> comments, Cell[] heading)
    {
        foreach (string comment in comments)
        {
            if (Keywords().Match(comment) is { Success: true } match && match.Length == comment.Length)
                return new(comment.ToLowerInvariant(), true);
            (_, string? keyword) = Array.Find(OfLatNetBuilder, line => comment.StartsWith(line.Start, StringComparison.OrdinalIgnoreCase));
            if (keyword is not null) return new(keyword, true) { HasBase = false };
        }

        if (string.Join(' ', heading.Select(name => name.Text)) == "d s a m_i") return new("soboljk", true);
        return comments.Count > 0 && Keywords().Match(comments[0]) is { Success: true } start
            ? new(start.Value.ToLowerInvariant(), false)
            : default;
    }

    [GeneratedRegex(@"^(p?lattice|shiftmod1|dnet|sobol(jk)?|dshift|nuscramble|lmscramble)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Keywords();
}
