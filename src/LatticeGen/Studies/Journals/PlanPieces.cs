using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace LatticeGen;

/// <summary>Cuts a plan's text into pieces that rows carry, so that a journal needs no row that is not a call.</summary>
/// <remarks>A piece is the plan's number, its own, and the count of pieces, then a stretch of the deflated text.</remarks>
internal static class PlanPieces
{
    // With the most inputs and outputs, a row's seal then stays within the 32,767 characters of a spreadsheet's cell.
    private const int Stretch = 6000, Start = 3 * sizeof(int);

    public static IEnumerable<byte[]> Cut(string text, int number)
    {
        using var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal)) deflate.Write(Encoding.UTF8.GetBytes(text));
        byte[][] stretches = [.. packed.ToArray().Chunk(Stretch)];
        return stretches.Select((stretch, k) => (byte[])[.. Bytes(number), .. Bytes(k), .. Bytes(stretches.Length), .. stretch]);
    }

    /// <summary>The number that no piece has yet.</summary>
    public static int NextNumber(IEnumerable<byte[]> pieces) =>
        pieces.Where(IsPiece).Select(piece => Field(piece, 0) + 1).DefaultIfEmpty().Max();

    /// <summary>The plans whose pieces are all there, the earliest first.</summary>
    public static IEnumerable<string> Join(IEnumerable<byte[]> pieces) =>
        from piece in pieces.Where(IsPiece)
        group piece by Field(piece, 0) into plan
        orderby plan.Key
        let own = plan.DistinctBy(piece => Field(piece, 1)).OrderBy(piece => Field(piece, 1)).ToArray()
        where own.Length == Field(own[0], 2)
        select Inflated([.. own.SelectMany(piece => piece.Skip(Start))]);

    private static bool IsPiece(byte[] bytes) => bytes.Length > Start;

    private static int Field(byte[] piece, int index) => BinaryPrimitives.ReadInt32LittleEndian(piece.AsSpan(index * sizeof(int)));

    private static byte[] Bytes(int value)
    {
        byte[] bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(bytes, value);
        return bytes;
    }

    private static string Inflated(byte[] packed)
    {
        using var reader = new StreamReader(new DeflateStream(new MemoryStream(packed), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }
}
