namespace LatticeGen.Core;

/// <summary>The residues that number a lattice's points: Z/N, or GF(2)[x]/p.</summary>
internal abstract class Ring(int modulus, int size, bool mirrored)
{
    public int Modulus { get; } = modulus;

    /// <summary>The number of residues, which is the number of points N.</summary>
    public int Size { get; } = size;

    /// <summary>How many nonzero residues share a kernel value by symmetry: 2 where w(-x) = w(x) pairs them off.</summary>
    public int Multiplicity { get; } = mirrored && size > 2 ? 2 : 1;

    /// <summary>The number of such classes. For an even N it leaves out the unpaired residue N/2.</summary>
    public int Classes => (Size - 1) / Multiplicity;

    public abstract int Multiply(int a, int b);

    /// <summary>destination[i] = (first + i) * factor.</summary>
    public abstract void Multiples(int factor, int first, Span<int> destination);

    /// <summary>destination[i] = source[i] * factor.</summary>
    public abstract void Scale(ReadOnlySpan<int> source, int factor, Span<int> destination);

    public int Power(int value, int exponent)
    {
        int result = 1;
        for (; exponent != 0; exponent >>= 1, value = Multiply(value, value))
        {
            if ((exponent & 1) != 0) result = Multiply(result, value);
        }

        return result;
    }

    /// <summary>The k with root^k = value for each nonzero value, by walking all powers of a primitive root.</summary>
    public int[] Logarithms(int root, int[] values, CancellationToken cancellation)
    {
        Dictionary<int, int> found = values.Distinct().ToDictionary(value => value, _ => 0);
        int[] powers = Powers(root, Math.Min(Size - 1, 1024)), block = new int[powers.Length];
        for (int first = 0; first < Size - 1; first += block.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            Scale(powers, Power(root, first), block);
            for (int i = 0; i < block.Length && first + i < Size - 1; i++)
            {
                if (found.ContainsKey(block[i])) found[block[i]] = first + i;
            }
        }

        return Array.ConvertAll(values, value => found[value]);
    }

    /// <summary>value^0 to value^(count - 1).</summary>
    public int[] Powers(int value, int count)
    {
        int[] powers = new int[count];
        powers[0] = 1;
        for (int known = 1; known < count; known *= 2)
            Scale(powers, Power(value, known), powers.AsSpan(known, Math.Min(known, count - known)));
        return powers;
    }

    /// <summary>The least generator of the nonzero residues. The ring must be a field.</summary>
    public int PrimitiveRoot()
    {
        List<int> factors = Primes.DistinctFactors(Size - 1);
        for (int root = 1; ; root++)
        {
            if (factors.TrueForAll(factor => Power(root, (Size - 1) / factor) != 1)) return root;
        }
    }
}
