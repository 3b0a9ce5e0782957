using CsvHelper;

namespace LatticeGen;

/// <summary>The trimmed cells of one record, by the rules of CSV. This is the one place that understands quotes.</summary>
/// <param name="Values">A quote inside an unquoted cell, as in 5" pipe, is a letter.</param>
/// <param name="IsOpen">Whether the text ends inside quotes.</param>
/// <param name="HasTextAfterQuote">Whether a quoted cell goes on after its closing quote.</param>
internal readonly record struct CsvCells(string[] Values, bool IsOpen, bool HasTextAfterQuote)
{
    private static readonly CsvReaderOptions Options = new() { HasHeader = false, TrimWhitespace = true, BufferSize = 256 };

    /// <summary>Of a text with no line break. A space as the separator stands for any run of white space.</summary>
    public static CsvCells Of(string text, char separator)
    {
        if (separator == ' ') text = string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        if (!text.Contains('"')) return new(text.Split(separator, StringSplitOptions.TrimEntries), false, false);

        // An open quote swallows the record that is put after the text.
        bool hasTextAfterQuote = false;
        using var reader = CsvReader.FromText(text + "\nnext", Options with
        {
            Separator = separator,
            OnMalformedRecord = fault => hasTextAfterQuote |= fault.Reason == CsvMalformedReason.TextAfterClosingQuote,
        });
        reader.Read();
        string[] values = Array.ConvertAll(reader.Current.ToArray(), value => value.Trim());
        return new(values, !reader.Read(), hasTextAfterQuote);
    }
}
