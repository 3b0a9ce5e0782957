using static System.Math;
using static LatticeGen.Benchmarks.Formulas;

namespace LatticeGen.Benchmarks;

internal static partial class PracticeProblems
{
    // Whether a bowed steel column yields at mid-height, where its load amplifies the bow. Newtons and millimetres.
    private static TestProblem ColumnBuckling(Constants c)
    {
        double slenderness = c.Between(70, 110), scatter = c.Between(.18, .22), bow = c.Between(.15, .25);
        double usual = Capacity(355, Sq(PI / slenderness) * 210e3, bow) / c.Between(1.8, 1.95);
        return new("column-buckling", 6, true, z =>
        {
            double yield = Lognormal(z[0], 355, .07), euler = Sq(PI / slenderness) * Lognormal(z[1], 210e3, .04);
            double area = Lognormal(z[2], 1, .03), load = usual * (.3 * (1 + .1 * z[4]) + Lognormal(z[5], .7, 1.3 * scatter));
            return load > area * Capacity(yield, euler, Abs(bow * (1 + .5 * z[3]))) ? 1 : 0;
        });

        // The lesser root s of (yield - s) (euler - s) = bow * euler * s.
        static double Capacity(double yield, double euler, double bow)
        {
            double half = (yield + (1 + bow) * euler) / 2;
            return half - Sqrt(Max(half * half - yield * euler, 0));
        }
    }

    // Whether a long soil slope slides on its bedrock in the year's wettest storm. Kilonewtons and metres.
    private static TestProblem SlopeSlide(Constants c)
    {
        double angle = c.Between(24, 25.5), cohesion = c.Between(7, 8.5), wet = c.Between(.28, .34), deep = c.Between(3.6, 4.2);
        return new("slope-slide", 6, false, u =>
        {
            double depth = On(u[0], 1.5, deep), water = Clamp(Gumbel(u[1], wet, .15), 0, 1), weight = Triangular(u[2], 17, 21);
            double friction = Tan(Triangular(u[3], 28, 40) * PI / 180), bond = Lognormal(Normal(u[4]), cohesion, .3);
            var (sin, cos) = SinCos((angle + On(u[5], -2, 2)) * PI / 180);
            return bond + (weight - 9.81 * water) * depth * cos * cos * friction < weight * depth * sin * cos ? 1 : 0;
        });
    }

    // Whether a portal frame collapses by any plastic mechanism: of its beam, by sway to either side, or by both at once.
    private static TestProblem PortalFrame(Constants c)
    {
        double[] moments = c.Between(140, 160, 5);
        double gust = c.Between(31, 36), snow = c.Between(52, 60);
        return new("portal-frame", 7, true, z =>
        {
            Span<double> m = stackalloc double[5];
            for (int j = 0; j < 5; j++) m[j] = Lognormal(z[j], moments[j], .1);
            double wind = 5 * gust * z[5], roof = 5 * Lognormal(z[6], snow, .22);
            double beam = m[1] + 2 * m[2] + m[3] - roof, sway = m[0] + m[1] + m[3] + m[4] - Abs(wind);
            double both = m[0] + 2 * m[2] + m[4] - roof + Min(2 * m[3] - wind, 2 * m[1] + wind);
            return Min(beam, Min(sway, both)) < 0 ? 1 : 0;
        });
    }

    // Whether a pump's mount shakes too much. It is tuned between the shaft's speed and the vanes', and can drift towards either.
    private static TestProblem PumpMount(Constants c)
    {
        double tuning = c.Between(1.68, 1.78), scatter = c.Between(.22, .25), limit = c.Between(3.2, 4), vanes = c.Between(.7, 1);
        return new("pump-mount", 6, false, u =>
        {
            double natural = tuning * Sqrt(Lognormal(Normal(u[0]), 1, scatter) / On(u[1], .85, 1.15)), speed = Triangular(u[2], .92, 1.08);
            double damping = On(u[3], .02, .08), shaft = On(u[4], .6, 1.2) * Response(speed / natural, damping);
            return Max(shaft, vanes * On(u[5], .6, 1.2) * Response(3 * speed / natural, damping)) > limit ? 1 : 0;
        });

        static double Response(double ratio, double damping) => 1 / Sqrt(Sq(1 - ratio * ratio) + Sq(2 * damping * ratio));
    }

    // The kilowatts that pump water through an ageing main, with Haaland's friction factor.
    private static TestProblem PipeLoss(Constants c)
    {
        double bore = c.Between(.25, .45), demand = c.Between(.08, .16), scatter = c.Between(.2, .4), length = c.Between(800, 3000);
        return new("pipe-loss", 7, false, u =>
        {
            double flow = Lognormal(Clamp(Normal(u[0]), -8, 8), demand, scatter), diameter = bore * Triangular(u[1], .92, 1.02);
            double roughness = 2e-5 + Weibull(u[2], 4e-4, 1.2), viscosity = On(u[3], .9e-6, 1.5e-6), speed = 4 * flow / (PI * Sq(diameter));
            double friction = 1 / Sq(1.8 * Log10(Pow(roughness / (3.7 * diameter), 1.11) + 6.9 * viscosity / (speed * diameter)));
            double head = Gumbel(u[4], 15, 3) + (friction * length / diameter + 4 + 3 * Exponential(u[5])) * Sq(speed) / 19.62;
            return 9.81 * flow * head / Triangular(u[6], .65, .85);
        });
    }

    // Micrograms per cubic metre at a house downwind of a stack, by a Gaussian plume that the ground reflects.
    private static TestProblem StackPlume(Constants c)
    {
        double distance = c.Between(600, 1500), stack = c.Between(25, 50), breeze = c.Between(4, 7), scatter = c.Between(.3, .6);
        return new("stack-plume", 6, false, u =>
        {
            double source = Lognormal(Normal(u[0]), 20, scatter), wind = .5 + Weibull(u[1], breeze, 2);
            double wide = distance * .08 * Pow(2.5, u[2]), tall = distance * .03 * Pow(3, u[3]);
            double height = stack + Triangular(u[4], 40, 120) / wind, aside = distance * Triangular(u[5], -.2, .3);
            return 2e6 * source / wind * Density(aside, wide) * Density(height, tall);
        });
    }

    // Grams of product per litre from a fed culture that its own substrate inhibits, by 24 midpoint steps.
    private static TestProblem Bioreactor(Constants c)
    {
        double growth = c.Between(.3, .4), feed = c.Between(.02, .04), dt = c.Between(14, 20) / 24, inhibition = c.Between(30, 60);
        return new("bioreactor", 6, true, z =>
        {
            double fastest = Lognormal(z[0], growth, .15), half = Lognormal(z[1], 4, .25), brake = 1 / Lognormal(z[2], inhibition, .3);
            double need = Lognormal(z[3], 2, .08), cells = Lognormal(z[4], .3, .3), sugar = Lognormal(z[5], 15, .1), product = 0;
            for (int step = 0; step < 24; step++)
            {
                double born = Rate(sugar) * cells, midCells = cells + dt / 2 * (born - feed * cells);
                double midSugar = Max(sugar + dt / 2 * (feed * (30 - sugar) - need * born), 0);
                born = Rate(midSugar) * midCells;
                cells = Max(cells + dt * (born - feed * midCells), 0);
                sugar = Max(sugar + dt * (feed * (30 - midSugar) - need * born), 0);
                product += dt * (.2 * born + .03 * midCells - feed * product);
            }

            return product;

            double Rate(double s) => fastest * s / (half + s + brake * s * s);
        });
    }

    // The mean square roll of a ship with a stiffening righting moment in a regular swell, by 48 semi-implicit Euler steps.
    private static TestProblem ShipRoll(Constants c)
    {
        double stiffening = c.Between(.3, 1), swell = c.Between(.15, .3), pace = c.Between(.95, 1.2), dt = c.Between(.25, .35);
        return new("ship-roll", 7, false, u =>
        {
            double square = On(u[0], .8, 1.2), damping = On(u[1], .04, .15), force = swell * On(u[2], .5, 1.5), sum = 0;
            double angle = On(u[5], -.1, .1), rate = On(u[6], -.1, .1);
            var (turnSin, turnCos) = SinCos(pace * On(u[3], .75, 1.25) * dt);
            var (sin, cos) = SinCos(2 * PI * u[4]);
            for (int step = 0; step < 48; step++)
            {
                rate += dt * (force * sin - damping * rate - angle * (square + stiffening * angle * angle));
                angle += dt * rate;
                (sin, cos) = (sin * turnCos + cos * turnSin, cos * turnCos - sin * turnSin);
                sum += angle * angle;
            }

            return sum / 48;
        });
    }
}
