using static System.Math;
using static LatticeGen.Benchmarks.BlindMath;

namespace LatticeGen.Benchmarks;

/// <summary>The blind set's structures, machines and circuits, all with our constants.</summary>
internal static class BlindEngineering
{
    private static readonly double[] Links = [.45, .35, .25, .15];
    private static readonly (double X, double Y, double Radius)[] Obstacles = [(.55, .45, .16), (-.4, .6, .2), (.1, .95, .12)];
    private static readonly (double First, double Second)[] Nanofarads = [(17.23, 14.70), (41.59, 6.091)];
    private static readonly (double Hertz, double Least, double Most)[] Mask =
        [(500, .985, 1.015), (800, .87, .98), (1000, .64, .78), (2000, 0, .07)];

    // Structural reliability: a strip footing's bearing failure under an inclined load, in kilonewtons and metres.
    public static double Footing(ReadOnlySpan<double> u)
    {
        const double Width = 2, Depth = 1;
        double friction = PI / 180 * On(1 / (1 + Exp(-.45 * Normal(u[0]))), 20, 42), cohesion = LogNormal(u[1], 10, .35);
        double weight = 18 + .9 * Normal(u[2]), vertical = LogNormal(u[3], 600, .08) + Gumbel(u[4], 180, 45);
        double horizontal = Weibull(u[5], 40, 2), tan = Tan(friction);
        double nq = Exp(PI * tan) * Sq(Tan(PI / 4 + friction / 2)), nc = (nq - 1) / tan, ngamma = 2 * (nq - 1) * tan;
        double upright = Max(1 - horizontal / (vertical + Width * cohesion / tan), 0), iq = Sq(upright), ic = iq - (1 - iq) / (nq - 1);
        double pressure = cohesion * nc * ic + weight * Depth * nq * iq + weight * Width / 2 * ngamma * iq * upright;
        return pressure * Width < vertical ? 1 : 0;
    }

    // Series systems: a portal frame's plastic collapse by its beam, sway or combined mechanisms, with the wind from either side.
    public static double PortalFrame(ReadOnlySpan<double> z)
    {
        const double Height = 5, HalfSpan = 5;
        Span<double> moment = stackalloc double[5];
        for (int hinge = 0; hinge < 5; hinge++) moment[hinge] = 135 * Exp(.1 * z[hinge]);
        double wind = Height * (5 + 30 * z[5]), load = HalfSpan * 54 * Exp(.2 * z[6]), feet = moment[0] + moment[4];
        double beam = moment[1] + 2 * moment[2] + moment[3] - load, sway = feet + moment[1] + moment[3] - Abs(wind);
        double right = feet + 2 * (moment[2] + moment[3]) - load - wind, left = feet + 2 * (moment[1] + moment[2]) - load + wind;
        return Min(Min(beam, sway), Min(left, right)) < 0 ? 1 : 0;
    }

    // Volumes: the joint space, in radians to the fourth, in which a planar arm clears the floor and three round obstacles.
    public static double ArmClearance(ReadOnlySpan<double> u)
    {
        const double Travel = 2.4;
        double x = 0, y = 0, angle = 0;
        for (int link = 0; link < 4; link++)
        {
            angle += link == 0 ? PI * u[0] : On(u[link], -Travel, Travel);
            var (sin, cos) = SinCos(angle);
            foreach (var (centreX, centreY, radius) in Obstacles)
            {
                double along = Clamp((centreX - x) * cos + (centreY - y) * sin, 0, Links[link]);
                if (Sq(x + along * cos - centreX) + Sq(y + along * sin - centreY) < Sq(radius)) return 0;
            }

            x += Links[link] * cos;
            y += Links[link] * sin;
            if (y < 0) return 0;
        }

        return PI * 8 * Travel * Sq(Travel);
    }

    // Smooth formulas with skewed marginals: micrograms a cubic metre at a house 1.5 km downwind of a stack, by the Gaussian plume.
    public static double Plume(ReadOnlySpan<double> u)
    {
        double emission = LogNormal(u[0], 40, .4), wind = 1 + Weibull(u[1], 4.5, 2), buoyancy = LogNormal(u[2], 18, .3);
        double across = LogNormal(u[3], 115, .3), upward = LogNormal(u[4], 55, .35), offset = 1500 * Tan(On(u[5], -.1, .1));
        double height = 45 + 21.4 * Pow(buoyancy, .75) / wind, left = Exp(-LogNormal(u[6], 1e-4, .8) * 1500 / wind);
        return 1e6 * emission * left / (PI * wind * across * upward) * Exp(-(Sq(offset / across) + Sq(height / upward)) / 2);
    }

    // Yield: a fourth-order Butterworth low-pass of two Sallen-Key stages meets its mask, with errors by lot and by part.
    public static double FilterYield(ReadOnlySpan<double> z)
    {
        Span<double> linear = stackalloc double[2], quadratic = stackalloc double[2];
        for (int stage = 0; stage < 2; stage++)
        {
            ReadOnlySpan<double> part = z.Slice(2 + 4 * stage, 4);
            double r1 = 1e4 * Exp(.004 * z[0] + .005 * part[0]), r2 = 1e4 * Exp(.004 * z[0] + .005 * part[1]);
            double c1 = 1e-9 * Nanofarads[stage].First * Exp(.012 * z[1] + .017 * part[2]);
            double c2 = 1e-9 * Nanofarads[stage].Second * Exp(.012 * z[1] + .017 * part[3]);
            linear[stage] = c2 * (r1 + r2);
            quadratic[stage] = r1 * r2 * c1 * c2;
        }

        foreach (var (hertz, least, most) in Mask)
        {
            double omega = 2 * PI * hertz, gain = 1;
            for (int stage = 0; stage < 2; stage++) gain /= Sqrt(Sq(1 - quadratic[stage] * Sq(omega)) + Sq(linear[stage] * omega));
            if (gain < least || gain > most) return 0;
        }

        return 1;
    }
}
