using static System.Math;
using static LatticeGen.Benchmarks.BlindMath;

namespace LatticeGen.Benchmarks;

/// <summary>The blind set's particles and fields, all with our constants.</summary>
internal static class BlindPhysics
{
    // Singularities inside the domain: the massless propagator between diagonal neighbours of the five-dimensional cubic lattice.
    // The pole at the centre of the zone is square-integrable in five dimensions; the guard acts only on the pole itself.
    public static double Propagator(ReadOnlySpan<double> u)
    {
        double energy = 0;
        foreach (double p in u) energy += 4 * Sq(Sin(PI * (p - .5)));
        return Cos(On(u[0], -PI, PI) + On(u[1], -PI, PI)) / Max(energy, 1e-16);
    }

    // Transport: the share of a beam that crosses a scattering layer and then an absorbing one within ten flights, in one energy group.
    // Depths are in mean free paths, scattering is isotropic, and capture lowers the weight.
    public static double Shield(ReadOnlySpan<double> u)
    {
        const double Interface = 2, Back = 3;
        double depth = 0, weight = 1;
        for (int flight = 0; flight < 10; flight++)
        {
            double cosine = flight == 0 ? Sqrt(u[0]) : On(u[2 * flight], -1, 1);
            depth += cosine * Exponential(u[2 * flight + 1]);
            if (depth < 0) return 0;
            if (depth > Back) return weight;
            weight *= depth < Interface ? .92 : .55;
        }

        return 0;
    }

    // Phase space: the width in GeV of t -> b l nu through a W of finite width, within a detector's cuts, for tops moving along the beam.
    public static double TopDecay(ReadOnlySpan<double> u)
    {
        const double Top = 172.5, W = 80.4, Width = 2.09, Coupling = .653;
        double mass = On(u[0], 20, 150), s = Sq(mass), quark = (Sq(Top) - s) / (2 * Top), rapidity = On(u[4], -2, 2);
        double cosW = On(u[1], -1, 1), sinW = Sqrt(1 - Sq(cosW)), cosL = On(u[2], -1, 1), sinL = Sqrt(1 - Sq(cosL));
        var (sinPhi, cosPhi) = SinCos(2 * PI * u[3]);

        // The lepton in the top's frame: first about the W's direction, then about the beam.
        double energy = (Top - quark + quark * cosL) / 2, along = (quark + (Top - quark) * cosL) / 2, across = mass / 2 * sinL;
        double beam = along * cosW - across * cosPhi * sinW;
        double transverse = Sqrt(Sq(along * sinW + across * cosPhi * cosW) + Sq(across * sinPhi));
        if (transverse < 25 || quark * sinW < 30) return 0;
        if (Abs(rapidity + Asinh(beam / transverse)) > 2.5 || Abs(rapidity - Atanh(cosW)) > 2.5) return 0;

        double amplitude = 2 * Sq(Sq(Coupling)) * Top * energy * (Sq(Top) / 2 - Top * energy) / (Sq(s - W * W) + Sq(W * Width));
        double phaseSpace = (1 - s / Sq(Top)) / Sq(8 * PI) * mass / PI * 130;
        return amplitude * phaseSpace / (2 * Top);
    }

    // Lattice fields: the partition function of the XY model on a periodic 4 by 3 lattice in a weak field.
    public static double PlanarSpins(ReadOnlySpan<double> u)
    {
        const double Beta = .6, Field = .15;
        Span<double> sin = stackalloc double[12], cos = stackalloc double[12];
        for (int site = 0; site < 12; site++) (sin[site], cos[site]) = SinCos(On(u[site], -PI, PI));
        double energy = 0;
        for (int site = 0; site < 12; site++)
        {
            int right = site / 4 * 4 + (site + 1) % 4, below = (site + 4) % 12;
            energy -= cos[site] * (cos[right] + cos[below] + Field) + sin[site] * (sin[right] + sin[below]);
        }

        return Exp(-Beta * energy);
    }
}
