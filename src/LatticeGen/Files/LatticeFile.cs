using System.Globalization;

namespace LatticeGen;

/// <summary>Other tools' files: LDData's lattice, plattice and shiftmod1, LatNet Builder's output, and plain lists of components.</summary>
/// <remarks>
/// A broken or ambiguous file gives an <see cref="InvalidDataException"/> with the file, the line and the cause.
/// Files are written whole or not at all.
/// </remarks>
public static class LatticeFile
{
    /// <summary>Reads a <see cref="Lattice"/> or a <see cref="PolynomialLattice"/>, whichever the file holds.</summary>
    /// <param name="path">The file, of at most 256 MiB and 4,000,000 values.</param>
    /// <param name="n">The number of points: needed for a plain list, which has none; else a divisor of the file's N, for an embedded
    /// rule. A polynomial lattice is embedded where its modulus is x^k.</param>
    /// <param name="d">Keep only the first d components.</param>
    public static PointSet Read(string path, int? n = null, int? d = null) => new LatticeFileReader(path).Read(n, d);

    /// <summary>As <see cref="Read"/>, for a file that must hold an ordinary lattice.</summary>
    public static Lattice ReadLattice(string path, int? n = null, int? d = null) =>
        Read(path, n, d) as Lattice ?? throw TextFile.Error(path, 1, "the file holds a polynomial lattice, not an ordinary one");

    /// <summary>As <see cref="Read"/>, for a file that must hold a polynomial lattice.</summary>
    public static PolynomialLattice ReadPolynomialLattice(string path, int? d = null) =>
        Read(path, null, d) as PolynomialLattice
            ?? throw TextFile.Error(path, 1, "the file holds an ordinary lattice, not a polynomial one");

    /// <summary>Reads a shift in LDData's shiftmod1 format, or only its first <paramref name="d"/> components.</summary>
    public static double[] ReadShift(string path, int? d = null) => new LatticeFileReader(path).ReadShift(d);

    /// <summary>Writes LDData's lattice format, which QMCPy loads.</summary>
    public static void Write(string path, Lattice lattice)
    {
        ArgumentNullException.ThrowIfNull(lattice);
        Write(path, "lattice", [$"{lattice.Dimension} # dimensions", $"{lattice.N} # points"], lattice.Z);
    }

    /// <summary>Writes LDData's plattice format.</summary>
    public static void Write(string path, PolynomialLattice lattice)
    {
        ArgumentNullException.ThrowIfNull(lattice);
        Write(
            path, "plattice",
            ["2 # base", $"{lattice.Dimension} # dimensions", $"{lattice.Degree} # degree", $"{lattice.Modulus} # modulus"], lattice.Q);
    }

    /// <summary>Writes a shift in [0, 1)^d in LDData's shiftmod1 format.</summary>
    public static void WriteShift(string path, ReadOnlySpan<double> shift)
    {
        if (shift.IsEmpty) throw Require.Invalid(nameof(shift), $"shift must have at least one component.");
        Require.InUnitInterval(shift, nameof(shift));
        Write(path, "shiftmod1", [$"{shift.Length} # dimensions"], shift.ToArray());
    }

    private static void Write<T>(string path, string keyword, string[] header, IEnumerable<T> components)
        where T : IFormattable =>
            TextFile.Write(
                path,
                ["# " + keyword, "# Written by LatticeGen", .. header, "# components, from j = 1",
                .. components.Select(c => c.ToString(null, CultureInfo.InvariantCulture))]);
}
