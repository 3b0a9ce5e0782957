using System.Runtime.CompilerServices;

namespace LatticeGen.Core;

/// <summary>A lower bound on a Korobov e^2 in O(log N), from the projections onto pairs of heavy dimensions.</summary>
/// <remarks>
/// e^2 is a sum of positive terms, one for each vector of the dual lattice. In two dimensions the largest terms
/// belong to the (remainder, cofactor) pairs of Euclid's algorithm on N and z_j / z_i, and to their multiples.
/// </remarks>
internal static class PairBound
{
    /// <summary>How many dimensions pay for themselves: the bound's cost is fixed, and a slice's grows with N.</summary>
    public static int DimensionsFor(int points) => points < 1 << 9 ? 0 : points < 1 << 13 ? 4 : points < 1 << 18 ? 6 : 10;

    /// <summary>
    /// The bound for z_j = root^exponents[j], from the first <paramref name="count"/> of the space's heaviest dimensions.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static double Of(SpaceModel space, Ring ring, int root, int[] exponents, int count)
    {
        double power = 2 * space.Parameters.Alpha, sum = 0;
        Span<int> inverses = stackalloc int[count];
        for (int j = 0; j < count; j++)
        {
            int dimension = space.ByWeight[j], z = ring.Power(root, exponents[dimension]);
            inverses[j] = ring.Power(root, ring.Size - 1 - exponents[dimension]);
            for (int i = 0; i < j; i++)
            {
                sum += space.SquaredWeights[space.ByWeight[i]] * space.SquaredWeights[dimension] * Convergents(
                    ring.Size, ring.Multiply(z, inverses[i]), power);
            }
        }

        // Both signs, the doubled vectors, and a margin far above the rounding here.
        return 2 * (1 + InversePower(4, power)) * (1 - 1e-9) * sum * space.Whole.Interactions.SecondOrder;
    }

    [MethodImpl(Lanes.Hot)]
    private static double Convergents(int n, int ratio, double power)
    {
        double sum = 0;
        uint previous = (uint)n, remainder = (uint)ratio, previousCofactor = 0, cofactor = 1;
        while (remainder != 0)
        {
            sum += InversePower((double)remainder * cofactor, power);
            uint quotient = previous / remainder;
            (previous, remainder) = (remainder, previous - quotient * remainder);
            (previousCofactor, cofactor) = (cofactor, previousCofactor + quotient * cofactor);
        }

        return sum;
    }

    [MethodImpl(Lanes.Inline)]
    private static double InversePower(double x, double power)
    {
        if (power > 8 || power != (int)power) return Math.Pow(x, -power);
        double product = x;
        for (int k = 1; k < (int)power; k++) product *= x;
        return 1 / product;
    }
}
