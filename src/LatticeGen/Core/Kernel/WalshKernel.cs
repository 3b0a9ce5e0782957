namespace LatticeGen.Core;

/// <summary>
/// The base-2 Walsh kernel: with rho = 2^(1 - 2 alpha), w(0) = mu = 1 / (1 - rho), and w(x) = mu - (mu + 1) rho^(i-1)
/// where x has its first nonzero digit in place i.
/// </summary>
internal sealed class WalshKernel : Kernel
{
    private readonly DoubleDouble[] byPlace = new DoubleDouble[32];

    public WalshKernel(double alpha)
    {
        BigFixed rho = 1 / BigFixed.Exp((BigFixed.From(2 * alpha) - 1) * BigFixed.LogStep(2));
        BigFixed mu = 1 / (1 - rho), drop = mu + 1;
        AtZero = mu.ToDoubleDouble();
        for (int place = 1; place < byPlace.Length; place++, drop *= rho) byPlace[place] = (mu - drop).ToDoubleDouble();
    }

    public override DoubleDouble AtZero { get; }

    public override KernelValues On(Ring ring, int threads, CancellationToken cancellation)
    {
        int degree = BinaryPolynomial.Degree(ring.Modulus);
        return (residues, hi, lo) =>
        {
            for (int i = 0; i < residues.Length; i++)
                (hi[i], lo[i]) = residues[i] == 0 ? AtZero : byPlace[degree - BinaryPolynomial.Degree(residues[i])];
        };
    }
}
