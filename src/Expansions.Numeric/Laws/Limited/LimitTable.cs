using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>Tabulates min(X, cap) from the distribution function of X. Not thread-safe.</summary>
/// <param name="law">X.</param>
/// <param name="cap">Strictly inside the support of X.</param>
/// <param name="precise">Whether that function is cheap enough to follow until it nearly underflows.</param>
internal sealed class LimitTable(Distribution law, Rational cap, bool precise)
{
    private const int MostLatticePoints = 5000, MostAtoms = 500;
    private const double MostWork = 3e8;

    private readonly Inquiry inquiry = new(new(0, CancellationToken.None)) { Grid = new(GridInversion.Work / 10) };
    private readonly double top = cap.ToDouble(), floor = precise ? 1e-290 : 1e-60;
    private (double Point, double Mass)[] atoms = [];
    private double spent;

    private double Spent => spent + inquiry.Grid.Spent;

    /// <summary>The masses of a lattice law one by one; null where they are too many.</summary>
    public FiniteDistribution? OnLattice(Lattice lattice)
    {
        var (lower, upper) = Range();
        var first = ((Rational.FromDouble(lower) - lattice.Offset) / lattice.Span).Floor();
        if ((upper - lower) / lattice.Span.ToDouble() > MostLatticePoints * (law is PanjerCount ? 100 : 1)) return null;
        List<(Rational, Rational)> masses = [];
        var point = lattice.Offset + lattice.Span * first;
        for (; point < cap && point.ToDouble() <= upper; point += lattice.Span)
            masses.Add((point, Rational.FromDouble(At(Functional.Density, point).Value)));
        masses.Add((cap, Rational.FromDouble(At(Functional.Sf, point - lattice.Span).Value)));
        return new(masses);
    }

    /// <summary>The atom at the cap, the larger atoms below it, and panels for the rest.</summary>
    public Distribution Mixed()
    {
        if (law.Parts.Atomic is var (logWeight, atomic))
        {
            var found = AtomSearch.Of(atomic, tilt: 0, work: 200_000);
            atoms = [.. found.Points.Zip(found.Masses, (point, mass) => (Point: Snap(point, atomic), Mass: mass * Math.Exp(logWeight)))
                .Where(atom => atom.Point <= top).OrderByDescending(atom => atom.Mass).Take(MostAtoms)];
        }

        var beyond = At(Functional.Sf, cap);
        var pieces = Pieces();
        var total = pieces.Sum(piece => piece.Values[^1] - piece.Values[0]);
        List<Component> parts =
        [
            new(beyond.Log, FiniteDistribution.Constant(cap)),
            .. atoms.Select(atom => new Component(Math.Log(atom.Mass), FiniteDistribution.Constant(Rational.FromDouble(atom.Point)))),
        ];
        if (!(total > 0)) return Combine.Mixture(parts);
        var defect = precise ? 0 : 4 * pieces.Max(piece => piece.Error) / total;
        Panel[] panels = [.. pieces.Select(piece =>
            new Panel(piece.Lower, piece.Upper, Array.ConvertAll(piece.Values, value => (value - piece.Values[0]) / total)))];
        return Combine.Mixture([.. parts, new(Math.Log(total), new PanelDistribution(panels, law.Minimum, cap, defect))]);
    }

    private static double Snap(double point, Distribution atomic) => atomic.Lattice is { Span.IsZero: false } lattice
        ? (lattice.Offset + lattice.Span * ((Rational.FromDouble(point) - lattice.Offset) / lattice.Span + new Rational(1, 2)).Floor())
            .ToDouble()
        : point;

    private LogValue At(Functional functional, Rational x)
    {
        var budget = inquiry.Budget.Renew(Inversion.Work / 10);
        var value = Functionals.Evaluate(law, functional, Abscissa.Exactly(x), inquiry with { Budget = budget });
        spent += Inversion.Work / 10 - budget.Remaining + 30 * law.Cost;
        return Spent < MostWork && value.Error < 1 ? value : throw new InputException(
            "the law inside this limit is too costly to tabulate; limit a simpler law, or make the limit outermost and use the method exact");
    }

    /// <summary>A law with closed forms is asked directly, since a table has thousands of points.</summary>
    private LogValue At(Functional functional, double x) =>
        (precise && x > law.Support.Lower ? law.ClosedForm(functional, x) : null) ?? At(functional, Rational.FromDouble(x));

    /// <summary>Where the mass below the cap lies, but for less than the floor at each end.</summary>
    private (double Lower, double Upper) Range()
    {
        var start = law.Position(Anchor.Mean) is var mean && mean < top ? mean : top;
        var step = law.Domain.Lower < 0 && law.Domain.Upper > 0 ? Math.Sqrt(law.TiltedCumulants(0, 2)[2]) : Math.Max(Math.Abs(start), 1e-3);
        return (Walk(Functional.Cdf, -step, law.Support.Lower), Walk(Functional.Sf, step, top));

        double Walk(Functional tail, double stride, double end)
        {
            for (; (end - start - stride) * Math.Sign(stride) > 0 && Math.Abs(stride) < 1e290; stride *= 2)
            {
                var beyond = At(tail, start + stride);
                if (beyond.Value <= Math.Max(floor, beyond.Error)) return start + stride;
            }

            return double.IsFinite(end) ? end : start + stride;
        }
    }

    /// <summary>Halves the worst piece until all are resolved. The larger atoms start as breaks, since the density may jump there.</summary>
    private List<Piece> Pieces()
    {
        var (lower, upper) = Range();
        double[] breaks = [lower, .. atoms.Take(20).Select(atom => atom.Point).Where(point => point > lower && point < upper).Order(), upper];
        var open = new PriorityQueue<Piece, double>();
        List<Piece> done = [];
        for (var i = 1; i < breaks.Length; i++) Add(breaks[i - 1], breaks[i]);

        // Where each value is an inversion, the halving stops while there is work left, and what is unresolved counts as error.
        for (var split = 0; (precise ? split < 4000 : split < 150 && Spent < MostWork / 2) && open.TryDequeue(out var worst, out _); split++)
        {
            Add(worst.Lower, worst.Lower / 2 + worst.Upper / 2);
            Add(worst.Lower / 2 + worst.Upper / 2, worst.Upper);
        }

        done.AddRange(open.UnorderedItems.Select(item => item.Element).Select(piece =>
            !precise && piece.Error < 1e-3 * (piece.Values[^1] - piece.Values[0]) ? piece : piece.Flattened()));
        return [.. done.Where(piece => piece.Values[^1] > piece.Values[0] || !precise).OrderBy(piece => piece.Lower)];

        void Add(double from, double to)
        {
            var (piece, resolved) = Interpolate(from, to);
            var mass = piece.Values[^1] - piece.Values[0];
            var narrow = to - from < Math.Max(1e-100 * Math.Min(1, upper - lower), 1e-13 * Math.Abs(from));
            if (resolved) done.Add(piece);
            else if (narrow || mass <= (precise || from != law.Support.Lower ? floor : 1e-15)) done.Add(piece.Flattened());
            else open.Enqueue(piece, -piece.Error);
        }
    }

    /// <summary>The distribution function without its atoms, from whichever tail is the smaller there.</summary>
    private (Piece Piece, bool Resolved) Interpolate(double lower, double upper)
    {
        var fromBelow = At(Functional.Cdf, lower / 2 + upper / 2).Value < 0.5;
        var points = ChebyshevSeries.Points(lower, upper);
        var tail = Array.ConvertAll(points, x => At(fromBelow ? Functional.Cdf : Functional.Sf, x));
        double[] values = [.. points.Select((x, j) =>
            (fromBelow ? tail[j].Value : -tail[j].Value) - atoms.Sum(atom => atom.Point > lower && atom.Point <= x ? atom.Mass : 0))];
        var mass = Math.Abs(values[^1] - values[0]);
        var noise = tail.Max(value => value.Error + 4 * LogValue.Epsilon * value.Value)
            + 2 * LogValue.Epsilon * mass * Math.Max(Math.Abs(lower), Math.Abs(upper)) / (upper - lower);
        var residual = new ChebyshevSeries(values).Residual;

        // A steep tilt weighs the thin end of a tail, so a piece may not span many decades of it.
        var even = !precise || tail[fromBelow ? 1 : ^2].Value > 1e-4 * mass;
        return (new(lower, upper, values, residual + noise), residual <= (precise ? noise / 4 : noise) && even);
    }

    private sealed record Piece(double Lower, double Upper, double[] Values, double Error)
    {
        /// <summary>The same mass, spread evenly.</summary>
        public Piece Flattened()
        {
            var mass = Math.Max(0, Values[^1] - Values[0]);
            return this with { Values = ChebyshevSeries.Points(0, mass), Error = Error + mass };
        }
    }
}
