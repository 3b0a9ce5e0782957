namespace LatticeGen.Reports;

/// <summary>Each warning once, with its remedy and the estimates that have it.</summary>
internal static class WarningsSection
{
    private const int MostPlaces = 6;

    /// <summary>Null where there is nothing to warn of.</summary>
    public static Section? Of(IEnumerable<Caution> cautions, IEnumerable<string> notes)
    {
        Markup[] items =
        [
            .. notes.Select(note => Markup.Of($"<li>{note}</li>")),
            .. from caution in cautions
               from line in caution.Warnings.Explain()
               group caution.Where by line into places
               select Item(places.Key, [.. places.Distinct()]),
        ];
        return items.Length == 0 ? null : new("Warnings", Markup.Of($"""<ul class="warnings">{items}</ul>"""));
    }

    private static Markup Item(string line, string[] places)
    {
        string[] parts = line.Split(':', 2);
        string more = places.Length > MostPlaces ? $"; and {Shown.Count(places.Length - MostPlaces)} more" : "";
        string where = string.Join("; ", places.Take(MostPlaces)) + more;
        return Markup.Of($"""<li><strong>{parts[0]}:</strong>{parts[1]} <span class="where">It concerns {where}.</span></li>""");
    }
}
