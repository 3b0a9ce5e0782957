using System.Numerics;
using static System.Math;
using static LatticeGen.Benchmarks.Formulas;

namespace LatticeGen.Benchmarks;

internal static partial class PracticeProblems
{
    // The density of states of a tight-binding band at the Fermi level, broadened by temperature: a thin sheet in the zone.
    private static TestProblem FermiSurface(Constants c)
    {
        double diagonal = c.Between(.1, .35), layers = c.Between(.2, .8), level = c.Between(-2, -.5), heat = c.Between(.015, .04);
        return new("fermi-surface", 3, false, u =>
        {
            double x = Cos(On(u[0], -PI, PI)), y = Cos(On(u[1], -PI, PI)), z = Cos(On(u[2], -PI, PI));
            double energy = -2 * (x + y) + 4 * diagonal * x * y - 2 * layers * z;
            return 1 / (4 * heat * Sq(Cosh((energy - level) / (2 * heat))));
        });
    }

    // The screened Coulomb energy between a uniformly charged cube and a graded brick that overlaps it.
    private static TestProblem OverlappingCharges(Constants c)
    {
        Vec corner = c.Point(-.2, .5), sides = c.Point(.5, 1.2);
        double screening = c.Between(.5, 2), grading = c.Between(-.8, .8);
        return new("overlapping-charges", 6, false, u =>
        {
            Vec gap = corner + new Vec(sides.X * u[3], sides.Y * u[4], sides.Z * u[5]) - new Vec(u[0], u[1], u[2]);
            double square = gap.Dot(gap);
            return (1 + grading * (2 * u[3] - 1)) * Exp(-screening * Sqrt(square)) * Coulomb(square);
        });
    }

    // The interaction energy of three elliptical Gaussian vortices in the plane, whose kernel is a logarithm.
    private static TestProblem VortexPatches(Constants c)
    {
        double[] centres = c.Between(-.7, .7, 6), widths = c.Between(.4, 1.1, 6), strengths = c.Between(.5, 1.5, 3);
        return new("vortex-patches", 6, true, z =>
        {
            Span<double> x = stackalloc double[6];
            for (int j = 0; j < 6; j++) x[j] = centres[j] + widths[j] * z[j];
            double energy = 0;
            for (int a = 0; a < 3; a++)
            {
                int b = (a + 1) % 3;
                energy += strengths[a] * strengths[b] * Log(Coulomb(Sq(x[2 * a] - x[2 * b]) + Sq(x[2 * a + 1] - x[2 * b + 1])));
            }

            return energy / (2 * PI);
        });
    }

    // The volume in cubic angstroms of a chain of overlapping atoms, by hits in its bounding box.
    private static TestProblem MoleculeVolume(Constants c)
    {
        Vec end = default;
        Vec[] atoms = Table(c.Whole(8, 16), _ =>
        {
            Vec bond = new(c.Normal() + .7, c.Normal(), c.Normal());
            return end += 1.5 / Sqrt(bond.Dot(bond)) * bond;
        });
        double[] radii = c.Between(1.2, 1.8, atoms.Length);
        Vec low = new(atoms.Min(a => a.X) - 1.8, atoms.Min(a => a.Y) - 1.8, atoms.Min(a => a.Z) - 1.8);
        Vec box = new Vec(atoms.Max(a => a.X) + 1.8, atoms.Max(a => a.Y) + 1.8, atoms.Max(a => a.Z) + 1.8) - low;
        return new("molecule-volume", 3, false, u =>
        {
            Vec point = low + new Vec(box.X * u[0], box.Y * u[1], box.Z * u[2]);
            for (int i = 0; i < atoms.Length; i++)
                if ((point - atoms[i]).Dot(point - atoms[i]) < Sq(radii[i])) return box.X * box.Y * box.Z;
            return 0;
        });
    }

    // The share of a box of reaction rates that ten linear limits on a cell's metabolism allow.
    private static TestProblem FluxPolytope(Constants c)
    {
        int rates = c.Whole(5, 8);
        double[] feasible = c.Between(.35, .65, rates);
        double[][] rows = Table(10, _ => Table(rates, _ => c.Normal()));
        double[] limits = [.. rows.Select(row => TestProblem.Dot(row, feasible) + c.Between(.15, .35) * Sqrt(TestProblem.Dot(row, row)))];
        return new("flux-polytope", rates, false, u =>
        {
            for (int i = 0; i < rows.Length; i++)
                if (TestProblem.Dot(rows[i], u) > limits[i]) return 0;
            return 1;
        });
    }

    // The share of a neutron beam that crosses a slab within ten flights. Scattering is isotropic, and capture lowers a weight.
    private static TestProblem SlabShield(Constants c)
    {
        double thickness = c.Between(3, 6), survival = c.Between(.6, .9), incidence = c.Between(.7, 1);
        return new("slab-shield", 19, false, u =>
        {
            double depth = 0, weight = 1;
            for (int flight = 0; flight < 10; flight++)
            {
                depth += (flight == 0 ? incidence : On(u[2 * flight - 1], -1, 1)) * Exponential(u[2 * flight]);
                if (depth < 0) return 0;
                if (depth > thickness) return weight;
                weight *= survival;
            }

            return 0;
        });
    }

    // A pixel of fog that scatters once, mostly forwards, the light of a small square spotlight behind slats.
    private static TestProblem FoggySpotlight(Constants c)
    {
        Vec lamp = new(c.Between(-.4, .4), c.Between(1.5, 2.5), c.Between(2.5, 4));
        double fog = c.Between(.1, .3), forward = c.Between(.3, .7), cone = Cos(c.Between(.4, .65)), slats = c.Between(3, 6);
        return new("foggy-spotlight", 5, false, u =>
        {
            Vec ray = new(On(u[0], -.04, .04), On(u[1], -.04, .04), 1);
            ray = 1 / Sqrt(ray.Dot(ray)) * ray;
            double travelled = Exponential(u[2]) / fog;
            Vec point = travelled * ray, path = lamp + new Vec(On(u[3], -.1, .1), 0, On(u[4], -.1, .1)) - point;
            double distance = Sqrt(path.Dot(path)), cos = path.Y / distance;
            if (cos < cone) return 0;
            double crossing = slats * (point.Z + (1 - point.Y) / path.Y * path.Z);
            if (crossing - Floor(crossing) < .4) return 0;
            double phase = (1 - Sq(forward)) / (4 * PI * Pow(1 + Sq(forward) - 2 * forward * ray.Dot(path) / distance, 1.5));
            return 100 * phase * cos * Exp(-fog * distance) / Sq(distance);
        });
    }

    // The rate of a meson's decay to three pions through two interfering resonances, over the squared masses of two pairs, in GeV.
    private static TestProblem DalitzPlot(Constants c)
    {
        const double Parent = 1.87, Pion = .14, Least = 4 * Pion * Pion, Most = (Parent - Pion) * (Parent - Pion);
        double vector = c.Between(.7, 1), broad = c.Between(.04, .15), scalar = c.Between(.95, 1.4), narrow = c.Between(.01, .04);
        var coupling = Complex.FromPolarCoordinates(c.Between(.4, 1), c.Between(0, 2 * PI));
        return new("dalitz-plot", 2, false, u =>
        {
            double s = On(u[0], Least, Most), t = On(u[1], Least, Most), third = Sq(Parent) + 3 * Sq(Pion) - s - t;
            if (s * t * third < Sq(Pion * (Sq(Parent) - Sq(Pion)))) return 0;
            var amplitude = .5 + (t - third) * Pole(s, vector, broad) + coupling * Pole(t, scalar, narrow);
            return (Sq(amplitude.Real) + Sq(amplitude.Imaginary)) * Sq(Most - Least);
        });

        static Complex Pole(double s, double mass, double width) => 1 / new Complex(mass * mass - s, -mass * width);
    }

    // The share of electron-positron collisions that give a quark, an antiquark and a gluon as three resolved jets in the detector.
    private static TestProblem ThreeJets(Constants c)
    {
        double resolution = c.Between(.005, .03), acceptance = c.Between(.8, .95), coupling = c.Between(.11, .14);
        return new("three-jets", 4, false, u =>
        {
            double x1 = u[0], x2 = u[1], x3 = 2 - x1 - x2;
            if (Max(x1, Max(x2, x3)) > 1 - resolution) return 0;
            double between = 1 - 2 * (1 - x3) / (x1 * x2), cos1 = On(u[2], -1, 1);
            double cos2 = cos1 * between + Sqrt(Max((1 - Sq(cos1)) * (1 - Sq(between)), 0)) * Cos(2 * PI * u[3]);
            if (Max(Max(Abs(cos1), Abs(cos2)), Abs(x1 * cos1 + x2 * cos2) / x3) > acceptance) return 0;
            return coupling / (2 * PI) * (Sq(x1) * (1 + Sq(cos1)) + Sq(x2) * (1 + Sq(cos2))) / ((1 - x1) * (1 - x2));
        });
    }

    // The partition function of a quartic scalar field on a periodic lattice, over that of its uncoupled quadratic part.
    private static TestProblem ScalarField(Constants c)
    {
        int rows = c.Whole(3, 4), sites = 4 * rows;
        double hopping = c.Between(.18, .28), quartic = c.Between(.03, .08), source = c.Between(0, .05);
        return new("scalar-field", sites, true, z =>
        {
            double action = 0;
            for (int site = 0; site < sites; site++)
            {
                double neighbours = z[site / 4 * 4 + (site + 1) % 4] + z[(site + 4) % sites];
                action += quartic * Sq(Sq(z[site])) - z[site] * (hopping * neighbours + source);
            }

            return Exp(-action);
        });
    }

    // The partition function of a U(1) gauge field on a periodic lattice two sites wide, over the angles of its links.
    private static TestProblem GaugeField(Constants c)
    {
        int sites = 2 * c.Whole(2, 4);
        double beta = c.Between(.8, 1.6);
        return new("gauge-field", 2 * sites, false, u =>
        {
            double action = 0;
            for (int site = 0; site < sites; site++)
            {
                int right = site ^ 1, above = (site + 2) % sites;
                action += 1 - Cos(2 * PI * (u[2 * site] + u[2 * right + 1] - u[2 * above] - u[2 * site + 1]));
            }

            return Exp(-beta * action);
        });
    }
}
