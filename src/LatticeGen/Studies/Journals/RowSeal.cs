using System.Security.Cryptography;
using System.Text;

namespace LatticeGen;

/// <summary>
/// A row's last cell: its number, inputs and outputs to the last bit, as text that a spreadsheet leaves alone. It travels with the
/// row through any sorting, and shows whether the cells beside it were only rounded.
/// </summary>
internal static class RowSeal
{
    // Keeps the cell from starting with a digit or a plus.
    private const char Letter = 'r';

    private const int CheckBytes = 6;

    public static string Of(JournalRow row, JournalIdentity identity)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(row.Number);
        writer.Write((ushort)(row.Values?.Length ?? 0));
        foreach (double value in row.Point.Concat(row.Values ?? [])) writer.Write(value);
        writer.Write(row.Piece);
        writer.Write(Checksum(stream.ToArray(), identity));
        return Letter + Convert.ToBase64String(stream.ToArray()).TrimEnd('=');
    }

    /// <summary>Null where the cell is damaged, or of another study.</summary>
    public static JournalRow? Open(string cell, JournalIdentity identity, int d, string[] extras)
    {
        if (cell is not [Letter, .. var text]) return null;
        byte[] bytes = new byte[text.Length];
        if (!Convert.TryFromBase64String(text.PadRight((text.Length + 3) / 4 * 4, '='), bytes, out int length) || length < CheckBytes)
            return null;
        byte[] body = bytes[..(length - CheckBytes)];
        if (!Checksum(body, identity).AsSpan().SequenceEqual(bytes.AsSpan(body.Length, CheckBytes))) return null;
        using var reader = new BinaryReader(new MemoryStream(body));
        try
        {
            (int number, int outputs) = (reader.ReadInt32(), reader.ReadUInt16());
            if (outputs != 0 && outputs != identity.Outputs.Length) return null;
            (double[] point, double[]? values) = (Doubles(d), outputs == 0 ? null : Doubles(outputs));
            return new(number, point) { Values = values, Piece = reader.ReadBytes(length), Extras = extras };
        }
        catch (EndOfStreamException)
        {
            return null;
        }

        double[] Doubles(int count) => [.. Enumerable.Range(0, count).Select(_ => reader.ReadDouble())];
    }

    private static byte[] Checksum(byte[] body, JournalIdentity identity)
    {
        byte[] study = Encoding.ASCII.GetBytes(FormattableString.Invariant($"{identity.Seed} {identity.Inputs}"));
        return SHA256.HashData([.. study, .. body])[..CheckBytes];
    }
}
