using System.Security.Cryptography;
using CsCheck;

namespace LatticeGen.Tests;

/// <summary>Files with damaged bodies whose checksums are made right again, so that a reader must judge the contents.</summary>
internal static class Damage
{
    private static readonly string[] Words =
    [
        "0", "1", "2", "3", "-1", "999", "100000", "2147483647", "2147483648", "0.5", "-0.5", "1e-320", "1e308", "1e999", "NaN",
        "Infinity", "x", "", "1*100000", "0:0", "999:1", "1 1",
    ];

    private static readonly int[] Counts = [0, 1, 2, -1, 1000, 100_000_000, int.MaxValue, int.MinValue];
    private static readonly double[] Reals = [0, -1, 0.5, 3, 1e9, 1e300, double.NaN, double.PositiveInfinity];

    /// <summary>The text of a table or tuning file, with its checksum line replaced by the right one.</summary>
    public static string Resealed(string text) => string.Join("\n", KeyedLines.Sealed(Body(text)));

    /// <summary>The same for a checkpoint, from all that comes before its checksum.</summary>
    public static byte[] Sealed(byte[] body) => [.. body, .. SHA256.HashData(body)];

    /// <summary>A table or tuning file with one to three of its words or lines changed, dropped, repeated or moved.</summary>
    public static Gen<string> OfKeyedLines(string text)
    {
        // A key is picked first and then one of its lines, so that the many entries do not shield the few parameters.
        var edits = Gen.Select(Gen.Int[0, 8], Gen.Int[0, 9999], Gen.Int[0, 9999], Gen.Int[0, 9999], Property.AnyOf(Words));
        return edits.Array[1, 3].Select(all =>
        {
            List<string> lines = Body(text);
            foreach ((int kind, int key, int line, int place, string word) in all)
            {
                int[] alike = Pick([.. lines.Index().GroupBy(entry => entry.Item.Split(' ')[0], entry => entry.Index)], key).ToArray();
                int at = Pick(alike, line);
                string[] words = lines[at].Split(' '), other = Pick([.. lines], line).Split(' ');
                int k = words.Length == 1 ? 0 : 1 + place % (words.Length - 1);
                string[] replacement = kind switch
                {
                    0 => [],
                    1 => [lines[at], lines[at]],
                    2 => [string.Join(' ', other), lines[at]],
                    3 => [$"{lines[at]} {word}"],
                    _ => [string.Join(' ', [.. words[..k], kind == 4 ? Pick(other, place) : word, .. words[(k + 1)..]])],
                };
                lines = [.. lines[..at], .. replacement, .. lines[(at + 1)..]];
            }

            return Resealed(string.Join("\n", lines));
        });
    }

    /// <summary>A checkpoint that is cut or added to, or has a bit, a count or a double changed.</summary>
    public static Gen<byte[]> OfCheckpoint(byte[] file)
    {
        byte[] body = file[..^SHA256.HashSizeInBytes];
        return Gen.Select(Gen.Int[0, 4], Gen.Int[0, body.Length - 8], Gen.Int[0, 7]).Select((kind, at, choice) => Sealed(kind switch
        {
            0 => body[..at],
            1 => [.. body[..at], .. new byte[1 + choice], .. body[at..]],
            2 => Overwritten(at, [(byte)(body[at] ^ (1 << choice))]),
            3 => Overwritten(at, BitConverter.GetBytes(Counts[choice])),
            _ => Overwritten(at, BitConverter.GetBytes(Reals[choice])),
        }));

        byte[] Overwritten(int at, byte[] bytes) => [.. body[..at], .. bytes, .. body[(at + bytes.Length)..]];
    }

    private static T Pick<T>(T[] items, int number) => items[number % items.Length];

    private static List<string> Body(string text) =>
    [
        .. KeyedLines.LinesOf(text)
            .Select(line => string.Join(' ', line.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)))
            .Where(line => line.Length > 0 && !line.StartsWith("sha256", StringComparison.Ordinal)),
    ];
}
