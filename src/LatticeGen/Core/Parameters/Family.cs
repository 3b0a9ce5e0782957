namespace LatticeGen.Core;

/// <summary>Lattices for Korobov spaces, or polynomial lattices for Walsh spaces.</summary>
internal enum Family
{
    Korobov,
    Walsh,
}
