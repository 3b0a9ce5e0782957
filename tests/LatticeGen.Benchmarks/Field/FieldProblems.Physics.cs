using static System.Math;
using static LatticeGen.Benchmarks.Formulas;

namespace LatticeGen.Benchmarks;

internal static partial class FieldProblems
{
    // The repulsion of helium's two 1s electrons, in spherical coordinates. Its mean is 5 pi^2 / 256.
    private static double Helium(ReadOnlySpan<double> u)
    {
        double r1 = Exponential(u[0]) / 4, r2 = Exponential(u[3]) / 4, c1 = On(u[1], -1, 1), c2 = On(u[4], -1, 1);
        double cos = c1 * c2 + Sqrt((1 - c1 * c1) * (1 - c2 * c2)) * Cos(2 * PI * (u[2] - u[5]));
        return Sq(PI * r1 * r2) * Coulomb(r1 * r1 + r2 * r2 - 2 * r1 * r2 * cos);
    }

    // The volume of a torus that is cut by two planes.
    private static double CutTorus(ReadOnlySpan<double> u) =>
        Sq(On(u[2], -1, 1)) + Sq(Sqrt(Sq(On(u[0], 1, 4)) + Sq(On(u[1], -3, 4))) - 3) <= 1 ? 42 : 0;

    // A pixel of tiled floor in the penumbra of a moving ball under a square lamp, with one diffuse bounce.
    private static double SoftShadow(ReadOnlySpan<double> u)
    {
        Vec point = new(On(u[0], .55, .85), On(u[1], -.1, .2), 0), ball = new(.3 * u[2], 0, .8);
        double albedo = ((int)Floor(4 * point.X) + (int)Floor(4 * point.Y)) % 2 == 0 ? .8 : .3;
        double light = Lamp(point, new(0, 0, 1), ball, u[3], u[4]), radius = Sqrt(u[5]);
        Vec bounce = new(radius * Cos(2 * PI * u[6]), radius * Sin(2 * PI * u[6]), Sqrt(1 - u[5]));
        double distance = Hit(point, bounce, ball);
        if (distance > 0)
        {
            Vec normal = 2 * (point + distance * bounce - ball);
            light += .7 * Lamp(ball + .500001 * normal, normal, ball, u[7], u[8]);
        }

        return albedo / PI * light;

        // How far a ray goes to the ball, of radius 1/2; negative if it misses.
        static double Hit(Vec from, Vec direction, Vec ball)
        {
            double b = (ball - from).Dot(direction), gap = b * b - (ball - from).Dot(ball - from) + .25;
            return gap > 0 ? b - Sqrt(gap) : -1;
        }

        static double Lamp(Vec from, Vec normal, Vec ball, double s, double t)
        {
            Vec path = new Vec(On(s, -.75, 1.25), On(t, -1, 1), 3) - from;
            double square = path.Dot(path);
            Vec direction = 1 / Sqrt(square) * path;
            return Hit(from, direction, ball) > 0 ? 0 : 10 * 4 * Max(normal.Dot(direction), 0) * direction.Z / square;
        }
    }

    // Picobarns of lepton pairs through a photon or Z at 13 TeV, at leading order, with lepton cuts and toy parton densities.
    private static double DrellYan(ReadOnlySpan<double> u)
    {
        const double S = 13000.0 * 13000, Mz = 91.188, Width = 2.495, Weak = .231, Ve = -.5 + 2 * Weak;
        double mass = On(u[0], 60, 200), reach = Log(Sqrt(S) / mass), y = On(u[1], -reach, reach), cos = On(u[2], -1, 1), s = mass * mass;
        if (mass / 2 * Sqrt(1 - cos * cos) < 25 || Abs(y) + Abs(Atanh(cos)) > 2.5) return 0;
        double x1 = Exp(y - reach), x2 = Exp(-y - reach), kappa = 1 / (4 * Weak * (1 - Weak)), pole = Sq(s - Mz * Mz) + Sq(Mz * Width);
        double mixed = kappa * s * (s - Mz * Mz) / pole, pure = Sq(kappa * s) / pole, sum = 0;
        for (int flavour = 0; flavour < 2; flavour++)
        {
            double q = flavour == 0 ? 2 / 3.0 : -1 / 3.0, a = .5 - flavour, v = a - 2 * q * Weak, valence = 2.2 - flavour;
            double even = (q * q - 2 * q * Ve * v * mixed + (Ve * Ve + .25) * (v * v + a * a) * pure) * (1 + cos * cos);
            double odd = (2 * q * a * mixed - 4 * Ve * a * v * pure) * cos, sea1 = Sea(x1), sea2 = Sea(x2);
            sum += (valence * Valence(x1) + sea1) * sea2 * (even + odd) + sea1 * (valence * Valence(x2) + sea2) * (even - odd);
        }

        return 3.894e8 * PI * Sq(1 / 128.0) / (6 * s) * sum * 2 / mass * (140 * 2 * reach * 2);

        static double Valence(double x) => Sqrt(x) * Pow(1 - x, 3);
        static double Sea(double x) => .15 * Pow(x, -.3) * Pow(1 - x, 7);
    }

    // The trace of exp(-4 H) for an anharmonic oscillator on eight time slices, each mapped to the line by a tangent.
    private static double PathIntegral(ReadOnlySpan<double> u)
    {
        const double Step = .5;
        Span<double> x = stackalloc double[8];
        double weight = 1, action = 0;
        for (int j = 0; j < 8; j++) weight *= PI * (1 + Sq(x[j] = Tan(PI * (u[j] - .5)))) / Sqrt(2 * PI * Step);
        for (int j = 0; j < 8; j++) action += Sq(x[(j + 1) % 8] - x[j]) / (2 * Step) + Step * (Sq(x[j]) / 2 + .2 * Sq(Sq(x[j])));
        return weight * Exp(-action);
    }
}
