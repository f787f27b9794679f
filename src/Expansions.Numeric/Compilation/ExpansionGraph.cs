using Expansions.Codegen;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>The one place where an expansion method becomes a graph. Evaluation, delegates and emitted source all start here.</summary>
internal abstract class ExpansionGraph
{
    /// <summary>The methods that have closed forms.</summary>
    public static readonly string[] Methods = ["normal", "edgeworth", "cornish-fisher", "cramer-petrov"];

    /// <summary>A model without symbols. Its coefficients are derived now, to many digits, and enter the graph as constants.</summary>
    /// <param name="cumulants">Not standardized; through order + 2, with a positive variance.</param>
    /// <param name="order">The last term; 0 for the normal law.</param>
    /// <param name="lattice">Makes the pdf a mass, and gives the Edgeworth series its continuity correction.</param>
    /// <param name="cancellation">Stops the derivation.</param>
    public static ExpansionGraph<BigFloat> Of(BigFloat[] cumulants, int order, Lattice? lattice = null, CancellationToken cancellation = default) =>
        Of(cumulants, order, lattice, Precision.AsNeeded, cancellation);

    public static ExpansionGraph<BigFloat> Of(BigFloat[] cumulants, int order, Lattice? lattice, Precision precision, CancellationToken cancellation)
    {
        var points = lattice is { Span.IsZero: false } known ? known : (Lattice?)null;
        return new(cumulants, order, Compensated.From, precision, _ => cancellation.ThrowIfCancellationRequested())
        {
            Centre = Compensated.From(cumulants[1]),
            Grid = points is var (offset, span) ? new(Compensated.From(offset), Compensated.From(span), BigFloat.From(span)) : null,
        };
    }

    /// <summary>Whether a method has a closed form for a quantity.</summary>
    public static bool Gives(string method, Quantity quantity) =>
        method is "normal" or "cornish-fisher" || (method is "edgeworth" or "cramer-petrov" && quantity <= Quantity.Pdf);

    /// <summary>
    /// The quantity at the graph's input 0. With <paramref name="log"/>, the logarithm of a cdf, sf or pdf, which stays right
    /// where the value underflows and is NaN where the value is negative.
    /// </summary>
    public abstract Node Build(string method, Quantity quantity, bool log = false);

    /// <summary>A scalar delegate for a model without symbols. Interpreted, it gives the same bits and compiles nothing.</summary>
    public Func<double, double> Delegate(string method, Quantity quantity, bool log = false, bool interpreted = false) =>
        new Executable(Routine.Of(Build(method, quantity, log), 1), new(Interpreted: interpreted)).Unary;
}

/// <summary>The graphs of one model at one order, with coefficients derived in the ring <typeparamref name="T"/>.</summary>
internal sealed partial class ExpansionGraph<T> : ExpansionGraph
    where T : IElementary<T>
{
    private readonly T[] standardized;
    private readonly T mean, deviation;
    private readonly int order;
    private readonly Func<T, Compensated> lower;
    private readonly Precision precision;
    private readonly Action<int> checkpoint;

    /// <summary><paramref name="lower"/> takes a coefficient into the graph.</summary>
    public ExpansionGraph(T[] cumulants, int order, Func<T, Compensated> lower, Precision precision, Action<int> checkpoint)
    {
        (this.order, this.lower, this.precision, this.checkpoint) = (order, lower, precision, checkpoint);
        (mean, deviation) = (cumulants[1], T.Sqrt(cumulants[2]));
        standardized = new T[order + 3];
        (standardized[0], standardized[1], standardized[2]) = (T.Zero, T.Zero, T.One);
        var inverse = T.One / deviation;
        var scale = inverse * inverse;
        for (var r = 3; r < standardized.Length; r++) standardized[r] = cumulants[r] * (scale *= inverse);
    }

    /// <summary>The mean in pairs, whatever the ring, since it may be many deviations from 0.</summary>
    public required Compensated Centre { get; init; }

    public required LatticePoints? Grid { get; init; }

    /// <summary>The terms of the Edgeworth density, in the Hermite basis. Like the others, they are derived at first use.</summary>
    public T[][] DensityTerms => field ??= EdgeworthSeries.Density(standardized, order, checkpoint);

    /// <summary>The terms of the Edgeworth cdf, in the Hermite basis, with Sheppard's adjustment on a lattice.</summary>
    public T[][] CdfTerms => field ??= Grid is { } points
        ? EdgeworthSeries.LatticeCdf(standardized, points.Step / deviation, order, checkpoint)
        : EdgeworthSeries.Cdf(standardized, order, checkpoint);

    public T[][] QuantileTerms => field ??= CornishFisherSeries.Quantile(standardized, order, checkpoint);

    public T[][] ShortfallTerms => field ??= CornishFisherSeries.Shortfall(standardized, order, checkpoint);

    public T[][] NormalizingTerms => field ??= CornishFisherSeries.Normalizing(standardized, order, checkpoint);

    public T[] CramerPetrovTerms => field ??= SaddlepointSeries.CramerPetrov(standardized, order, checkpoint);

    public override Node Build(string method, Quantity quantity, bool log = false)
    {
        if (!Gives(method, quantity))
            throw new InputException(
                $"{method} has no closed form for a quantile or a shortfall; use cornish-fisher, which is its inverse series");
        if (log && quantity > Quantity.Pdf) throw new InputException("only cdf, sf and pdf have a logarithmic form; ask for one of those");
        var x = Node.Input(0);
        if (quantity > Quantity.Pdf) return quantity == Quantity.Quantile ? Quantile(x) : Shortfall(x);

        var z = method == "edgeworth" && quantity != Quantity.Pdf && Grid is not null ? Standardize(Grid.Midpoint(x), x) : Standardize(x, x);
        if (quantity != Quantity.Pdf)
        {
            var upper = quantity == Quantity.Sf;
            return method switch
            {
                "cornish-fisher" => NormalizedTail(z, upper, log),
                "cramer-petrov" => CramerPetrovTail(z, upper, log),
                _ => EdgeworthTail(z, method == "normal" ? [] : Univariate.Total(CdfTerms), upper, log),
            };
        }

        var scale = (Grid is { } points ? points.Step : T.One) / deviation;
        var density = method switch
        {
            "cornish-fisher" => NormalizedDensity(z, scale, log),
            "cramer-petrov" => CramerPetrovDensity(z, scale, log),
            _ => EdgeworthDensity(z, scale, log),
        };
        return Grid?.IfOn(x, density, log ? double.NegativeInfinity : 0) ?? density;
    }

    /// <summary>Gives a tail or a density its limits at infinite z, where a polynomial has none to offer.</summary>
    private static Node WithLimits(Node z, Node value, double below, double above) =>
        Node.IfLess(z, -double.MaxValue, below, Node.IfLess(double.MaxValue, z, above, value));

    /// <summary>(x − mean)/sd.</summary>
    private StandardPoint Standardize(Compensated x, Node original)
    {
        Compensated centre = Centre, inverse = lower(T.One / deviation);
        var plain =
            x.Low.IsZero ? x.High - centre.High : Node.IfLess(Node.Abs(original), 1e290, Node.Add(x.High - centre.High, x.Low), original);
        return new(Node.MultiplyAdd(plain, inverse.Rounded, -(centre.Low * inverse.High)), (x - centre) * inverse);
    }

    private Compensated[] Lower(T[] coefficients) => Array.ConvertAll(coefficients, c => c.IsZero ? Compensated.Zero : lower(c));

    /// <summary>The points offset + k·span; <paramref name="Step"/> is the span again, in the ring of the coefficients.</summary>
    internal sealed record LatticePoints(Compensated Offset, Compensated Span, T Step)
    {
        /// <summary>A point counts as on the lattice if rounding explains its miss: 0.3 is the third of a span of 0.1.</summary>
        public Node IfOn(Node x, Node on, Node off)
        {
            var tolerance = Node.Add(Node.Abs(x), Node.Abs(Offset.High)) * (6e-16 / Span.High);
            return Node.IfLess(tolerance, Node.Abs(Position(x) - Node.Round(Position(x))), off, on);
        }

        /// <summary>Halfway from the last point at or below x to the next.</summary>
        public Compensated Midpoint(Node x) => Offset + (Compensated)(IfOn(x, Node.Round(Position(x)), Node.Floor(Position(x))) + 0.5) * Span;

        private Node Position(Node x) => (x - Offset.Rounded) / Span.Rounded;
    }
}
