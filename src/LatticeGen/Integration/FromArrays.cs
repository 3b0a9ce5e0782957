using System.Numerics;

namespace LatticeGen;

/// <summary>Turns functions of arrays into the library's delegates, for Visual Basic and for code that has no spans.</summary>
/// <remarks>Each array has its span's length, and is valid only during the call. Any number of threads may call the result.</remarks>
public static class FromArrays
{
    /// <summary>From a function of one point.</summary>
    public static Integrand Integrand(Func<double[], double> integrand)
    {
        ArgumentNullException.ThrowIfNull(integrand);
        return x => Call(integrand, x);
    }

    /// <summary>From a complex function of one point.</summary>
    public static ComplexIntegrand ComplexIntegrand(Func<double[], Complex> integrand)
    {
        ArgumentNullException.ThrowIfNull(integrand);
        return x => Call(integrand, x);
    }

    /// <summary>From a function of one point that writes a value for each component into its second array, which starts at zero.</summary>
    public static VectorIntegrand VectorIntegrand(Action<double[], double[]> integrand)
    {
        ArgumentNullException.ThrowIfNull(integrand);
        Func<double[], double[], bool> function = (x, values) =>
        {
            integrand(x, values);
            return true;
        };
        return (x, values) => Call(function, x, values);
    }

    /// <summary>From a smooth function of the integrals of a vector integrand's components.</summary>
    public static MeanFunction MeanFunction(Func<double[], double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return means => Call(function, means);
    }

    /// <summary>From a map that takes a point of the cube, writes its image into the second array, and returns its weight.</summary>
    public static CubeMap CubeMap(Func<double[], double[], double> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        return (unit, point) => Call(map, unit, point);
    }

    private static T Call<T>(Func<double[], T> function, ReadOnlySpan<double> input)
    {
        double[] copy = Spares.CopyOf(input);
        T result = function(copy);
        Spares.Keep(copy);
        return result;
    }

    private static T Call<T>(Func<double[], double[], T> function, ReadOnlySpan<double> input, Span<double> output)
    {
        (double[] copy, double[] written) = (Spares.CopyOf(input), Spares.CopyOf(output));
        T result = function(copy, written);
        written.CopyTo(output);
        Spares.Keep(written);
        Spares.Keep(copy);
        return result;
    }

    // A thread's arrays that no call is using. One that is in use is not here, so an integrand may itself integrate.
    private static class Spares
    {
        // Enough for a map, an integrand and a function of means together. The oldest makes room.
        private const int Most = 8;

        [ThreadStatic]
        private static List<double[]>? arrays;

        public static double[] CopyOf(ReadOnlySpan<double> values)
        {
            List<double[]> spares = arrays ??= [];
            for (int k = spares.Count - 1; k >= 0; k--)
            {
                double[] spare = spares[k];
                if (spare.Length != values.Length) continue;
                spares.RemoveAt(k);
                values.CopyTo(spare);
                return spare;
            }

            return values.ToArray();
        }

        public static void Keep(double[] array)
        {
            if (arrays!.Count == Most) arrays.RemoveAt(0);
            arrays.Add(array);
        }
    }
}
