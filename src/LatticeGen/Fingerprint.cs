using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace LatticeGen;

/// <summary>A short stand-in for a long list of numbers, where two runs compare their parameters.</summary>
internal static class Fingerprint
{
    public static string Of<T>(ReadOnlySpan<T> values)
        where T : unmanaged => Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(values)), 0, 8);
}
