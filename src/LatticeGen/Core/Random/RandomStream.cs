using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>
/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011). The key is the seed and the counter is
/// (position, item, index, purpose), so no two streams overlap and any one can be computed alone.
/// </summary>
internal struct RandomStream(long seed, Purpose purpose, int index, int item = 0)
{
    public const int Rounds = 10;
    public const uint Multiplier0 = 0xD2511F53, Multiplier1 = 0xCD9E8D57, KeyStep0 = 0x9E3779B9, KeyStep1 = 0xBB67AE85;

    private uint position;
    private ulong spare;
    private bool hasSpare;

    /// <summary>The block function. Word 0 of the counter and of the result is the low half of the first value.</summary>
    [MethodImpl(Lanes.Hot)]
    public static (ulong Low, ulong High) Block(uint c0, uint c1, uint c2, uint c3, ulong key)
    {
        uint k0 = (uint)key, k1 = (uint)(key >> 32);
        for (int round = 0; round < Rounds; round++, k0 += KeyStep0, k1 += KeyStep1)
        {
            ulong first = (ulong)Multiplier0 * c0, second = (ulong)Multiplier1 * c2;
            c0 = (uint)(second >> 32) ^ c1 ^ k0;
            c1 = (uint)second;
            c2 = (uint)(first >> 32) ^ c3 ^ k1;
            c3 = (uint)first;
        }

        return (c0 | (ulong)c1 << 32, c2 | (ulong)c3 << 32);
    }

    [MethodImpl(Lanes.Inline)]
    public ulong NextBits()
    {
        hasSpare = !hasSpare;
        if (!hasSpare) return spare;
        (ulong result, spare) = Block(position++, (uint)item, (uint)index, (uint)purpose, (ulong)seed);
        return result;
    }

    /// <summary>Uniform on the multiples of 2^-53 in [0, 1).</summary>
    public double NextDouble() => (long)(NextBits() >> 11) * DoubleDouble.Roundoff;

    /// <summary>Exactly uniform on 0 to bound - 1, by Lemire's multiply and reject.</summary>
    [MethodImpl(Lanes.Hot)]
    public int NextBelow(int bound)
    {
        uint range = (uint)bound;
        while (true)
        {
            ulong product = (NextBits() >> 32) * range;
            if ((uint)product >= range || (uint)product >= (0u - range) % range) return (int)(product >> 32);
        }
    }
}
