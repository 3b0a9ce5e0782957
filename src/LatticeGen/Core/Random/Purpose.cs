namespace LatticeGen.Core;

/// <summary>What a random stream is for. The numbers are part of every result: never change one.</summary>
internal enum Purpose : uint
{
    Modulus = 1,
    Candidate = 2,
    Entry = 3,
    Shift = 4,
    Uniforms = 5,
    Rank = 6,
    Pilot = 7,
    Level = 8,
    Model = 9,
    Ranking = 10,
    Thinning = 11,
}
