using static System.Math;
using static LatticeGen.Benchmarks.Formulas;

namespace LatticeGen.Benchmarks;

internal static partial class FieldProblems
{
    // Whether a speed reducer's shaft fails under bending and torsion.
    private static double Shaft(ReadOnlySpan<double> u)
    {
        double strength = On(u[0], 70, 80), diameter = 39 + .1 * Normal(u[1]), force = Gumbel(u[2], 1500, 350);
        double span = 400 + .1 * Normal(u[3]), torque = 250000 + 35000 * Normal(u[4]);
        return strength < 32 / (PI * diameter * Sq(diameter)) * Sqrt(Sq(force * span) / 16 + Sq(torque)) ? 1 : 0;
    }

    // Whether a series system fails, in any of four regions of the plane.
    private static double FourBranch(ReadOnlySpan<double> z)
    {
        double along = (z[0] + z[1]) / Sqrt(2), across = z[0] - z[1];
        return Min(3 + .1 * Sq(across) - Abs(along), 7 / Sqrt(2) - Abs(across)) < 0 ? 1 : 0;
    }

    // A dyke's margin above the year's highest water.
    private static double Flood(ReadOnlySpan<double> u)
    {
        double flow = 1013 - 558 * Log(-Log(On(u[0], Exp(-Exp(513 / 558.0)), Exp(-Exp(-1987 / 558.0)))));
        double friction = 30 + 8 * Normal(On(u[1], .030396361765261, 1)), down = Triangular(u[2], 49, 51), up = Triangular(u[3], 54, 56);
        double water = Pow(flow / (Triangular(u[7], 295, 305) * friction * Sqrt((up - down) / Triangular(u[6], 4990, 5010))), .6);
        return Triangular(u[5], 55, 56) + On(u[4], 7, 9) - down - water;
    }

    // Thousands of lynx after twenty years of the Lotka-Volterra equations, by 40 Runge-Kutta steps.
    private static double LynxHare(ReadOnlySpan<double> u)
    {
        const double Dt = .5;
        double birth = On(u[0], .45, .65), eaten = On(u[1], .022, .034), death = On(u[2], .66, .94), fed = On(u[3], .019, .029);
        double hare = On(u[4], 29, 39), lynx = On(u[5], 5, 7);
        for (int step = 0; step < 40; step++)
        {
            var (h1, l1) = Rates(hare, lynx);
            var (h2, l2) = Rates(hare + Dt / 2 * h1, lynx + Dt / 2 * l1);
            var (h3, l3) = Rates(hare + Dt / 2 * h2, lynx + Dt / 2 * l2);
            var (h4, l4) = Rates(hare + Dt * h3, lynx + Dt * l3);
            hare += Dt / 6 * (h1 + 2 * h2 + 2 * h3 + h4);
            lynx += Dt / 6 * (l1 + 2 * l2 + 2 * l3 + l4);
        }

        return lynx;

        (double, double) Rates(double h, double l) => (h * (birth - eaten * l), l * (fed * h - death));
    }

    private static readonly double[] DemandCdf =
        Table(80, n => Table(n + 1, k => Exp(k * Log(25) - 25 - Table(k, j => Log(j + 1)).Sum())).Sum());

    // The cost per period of an (s, S) = (20, 53) policy, over 30 periods of Poisson demand.
    private static double Inventory(ReadOnlySpan<double> u)
    {
        int stock = 53;
        double cost = 0;
        foreach (double p in u)
        {
            if (stock < 20)
            {
                cost += 32 + 3 * (53 - stock);
                stock = 53;
            }

            int demand = 0;
            while (demand < 79 && DemandCdf[demand] < p) demand++;
            stock -= demand;
            cost += Max(stock, 0) + 5 * Max(-stock, 0);
        }

        return cost / 30;
    }

    // Whether four drilled holes all clear their pins, given the fixture's shift and turn.
    private static double BoltPattern(ReadOnlySpan<double> z)
    {
        double turn = 4e-4 * z[2];
        for (int hole = 0; hole < 4; hole++)
        {
            double x = hole % 2 == 0 ? 60 : -60, y = hole < 2 ? 40 : -40, clearance = (8.3 + .03 * z[5 + 3 * hole] - 8) / 2;
            double dx = .03 * z[0] - turn * y + .035 * z[3 + 3 * hole], dy = .03 * z[1] + turn * x + .035 * z[4 + 3 * hole];
            if (Sqrt(dx * dx + dy * dy) > clearance) return 0;
        }

        return 1;
    }
}
