using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace LatticeGen;

/// <summary>Eigenvalues of symmetric matrices, the largest first, with their unit vectors.</summary>
internal static class Eigen
{
    public static (double Value, double[] Vector)[] Of(double[][] matrix)
    {
        Evd<double> eigen = Matrix<double>.Build.DenseOfRowArrays(matrix).Evd(Symmetricity.Symmetric);
        return [.. eigen.EigenValues.Select((value, k) => (value.Real, eigen.EigenVectors.Column(k).ToArray()))
            .OrderByDescending(pair => pair.Real)];
    }

    /// <summary>Of the matrix of the products of some vectors.</summary>
    public static (double Value, double[] Vector)[] OfProducts(double[][] vectors)
    {
        double[][] gram = Array.ConvertAll(vectors, _ => new double[vectors.Length]);
        for (int a = 0; a < gram.Length; a++)
        {
            for (int b = 0; b <= a; b++) gram[a][b] = gram[b][a] = Dense.Dot(vectors[a], vectors[b]);
        }

        return Of(gram);
    }
}
