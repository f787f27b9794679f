using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>The cumulants of a random sum that has no closed form, by mixing those at each size of the count.</summary>
internal static class CountSweep
{
    private const int MostSizes = 300_000;

    /// <summary>Past this many products the mixing runs in doubles, which about the mean still keep 15 digits of each moment.</summary>
    private const int PreciseWork = 200_000;

    /// <summary>The sweep ends when the mass and its share of the highest moment have both fallen by this many bits.</summary>
    private const int NegligibleBits = 120;

    /// <param name="count">A count whose whole law is known.</param>
    /// <param name="period">The cumulants must vary smoothly along sizes this far apart.</param>
    /// <param name="cumulantsAt">The cumulants at a size. It is called with ascending sizes.</param>
    /// <exception cref="InputException">The count spreads too widely, or the highest moment does not settle.</exception>
    public static BigFloat[] Mix(Model count, int period, Func<Rational, BigFloat[]> cumulantsAt)
    {
        List<(BigFloat Mass, BigFloat[] Cumulants)> cases = [];
        double topMass = double.NegativeInfinity, topShare = topMass, fall = 0;
        var masses = PanjerMasses(count, period);
        var last = Rational.Zero;
        foreach (var (size, mass) in masses ?? CountMasses.Of(count.Distribution).Select(c => (c.Size, BigFloat.Exp(c.LogMass))))
        {
            cases.Add((mass, cumulantsAt(last = size)));
            var share = mass.Magnitude + HighestMomentBits(cases[^1].Cumulants, cases[0].Cumulants[1]);
            (topMass, topShare) = (Math.Max(topMass, mass.Magnitude), Math.Max(topShare, share));
            fall = double.IsFinite(share) ? Math.Min(topMass - mass.Magnitude, topShare - share) : topMass - mass.Magnitude;

            // Only a count with one mode is sure not to rise again.
            if ((masses is not null && fall > NegligibleBits) || cases.Count > MostSizes) break;
        }

        if (cases.Count > MostSizes || (fall < 36 && count.Distribution.Maximum != last))
        {
            throw new InputException($"the moment of order {cases[0].Cumulants.Length - 1} does not settle over the first {cases.Count} " +
                $"sizes of the count {Parameters.Brief(count)}, and may not exist; ask for a lower order, or use the method exact");
        }

        var total = Ring.Sum(cases.Select(c => c.Mass));
        cases = cases.ConvertAll(c => (c.Mass / total, c.Cumulants));
        return cases.Count * Math.Pow(cases[0].Cumulants.Length, 2) <= PreciseWork ? Mixing.Cumulants(cases) : MixInDoubles(cases);
    }

    /// <summary>About log₂ of the highest moment about a point.</summary>
    private static double HighestMomentBits(BigFloat[] cumulants, BigFloat centre) => (cumulants.Length - 1) * cumulants
        .Select((c, r) => r == 1 ? c - centre : c).Select((c, r) => c.IsZero ? double.NegativeInfinity : (double)c.Magnitude / r).Max();

    private static BigFloat[] MixInDoubles(List<(BigFloat Mass, BigFloat[] Cumulants)> cases)
    {
        var mean = Ring.Sum(cases.Select(c => c.Mass * c.Cumulants[1]));
        var variance = Ring.Sum(cases.Select(c => c.Mass * (Ring.Power(c.Cumulants[1] - mean, 2) + (c.Cumulants.ElementAtOrDefault(2) ?? 0))));
        var unit = variance.IsZero ? 0 : variance.Magnitude / 2;
        Real[] Scaled(BigFloat[] cumulants) => [.. cumulants.Select((c, r) => (Real)(r == 1 ? c - mean : c).ScaleB(-unit * r).ToDouble())];
        var mixed = Mixing.Cumulants(cases.ConvertAll(c => ((Real)c.Mass.ToDouble(), Scaled(c.Cumulants))));
        return [.. mixed.Select((c, r) => r == 1 ? mean : ((BigFloat)c.Value).ScaleB(unit * r))];
    }

    /// <summary>
    /// For a named count, shifted or not, numbers in proportion to its masses, from p_n/p_(n−1) = a + b/n; null for any other. A broad
    /// one is sampled with a stride, which like the trapezoidal rule errs only by the transform at 2π/stride.
    /// </summary>
    private static IEnumerable<(Rational Size, BigFloat Mass)>? PanjerMasses(Model count, int period)
    {
        if (count is AffineModel { Factor.AsRational.IsOne: true, Shift.AsRational: { } shift } shifted)
            return PanjerMasses(shifted.Inner, period)?.Select(c => (c.Size + shift, c.Mass));
        if (count is not NamedModel named) return null;
        var cumulants = named.Law.Cumulants<Formula>([.. named.Arguments.Select(argument => (Formula)Parameters.Number(argument))], 2);
        var (mean, variance) = (cumulants[1].AsRational!.Value, cumulants[2].AsRational!.Value);
        if (variance.IsZero) return null;

        var sd = Math.Sqrt(variance.ToDouble());
        var reach = sd / (4 * period * period);
        while (reach >= 2 && count.Distribution.Cgf(new(0, Math.Tau / ((reach * period + 1) * period))).Real > -45) reach /= 2;

        // One more than a multiple of the period, so that every phase of the weights is visited alike.
        var stride = reach < 2 ? 1 : Rational.FromDouble(Math.Floor(reach)) * period + 1;
        var first = (mean - Rational.FromDouble(14 * sd + 60)).Floor();
        var a = 1 - mean / variance;
        return Walk(a, mean * mean / variance - a, first.Sign < 0 ? 0 : first, stride, count.Distribution.Maximum);
    }

    private static IEnumerable<(Rational Size, BigFloat Mass)> Walk(Rational a, Rational b, Rational first, Rational stride, Rational? last)
    {
        var mass = BigFloat.One;
        for (var n = first; last is null || n <= last; n += stride)
        {
            if (!stride.IsOne) mass = a.IsZero ? Term(b, n) : a.Sign > 0 ? Term(a, n) * Gamma(n + 1 + b / a) : Term(-a, n) / Gamma(-b / a - n);
            else if (n > first) mass = mass.Scale(a + b / n);
            yield return (n, mass);
        }

        static BigFloat Gamma(Rational x) => BigFloat.Gamma(BigFloat.From(x));
        static BigFloat Term(Rational rate, Rational n) => BigFloat.Pow(BigFloat.From(rate), BigFloat.From(n)) / Gamma(n + 1);
    }
}
