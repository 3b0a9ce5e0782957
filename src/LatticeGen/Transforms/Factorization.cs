namespace LatticeGen;

/// <summary>Which matrix A with A A^T = covariance turns independent normal variables into correlated ones.</summary>
public enum Factorization
{
    /// <summary>Eigenvectors by falling eigenvalue, which puts the most variance on the lattice's best coordinates.</summary>
    PrincipalComponents = 0,

    /// <summary>Lower triangular: variable j depends on the first j coordinates.</summary>
    Cholesky = 1,
}
