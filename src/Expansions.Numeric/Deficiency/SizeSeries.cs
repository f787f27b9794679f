using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>One term of a <see cref="SizeSeries"/>: a coefficient times a power of the size n.</summary>
public sealed record SizeTerm
{
    internal SizeTerm(Rational order, Rational power, Formula coefficient) => (Order, Power, Coefficient) = (order, power, coefficient);

    /// <summary>Its place in the series. Each order is a further factor n^(−1/2); a random count may bring fractional orders.</summary>
    public Rational Order { get; }

    /// <summary>The exponent of n.</summary>
    public Rational Power { get; }

    /// <summary>The coefficient: exact, or a decimal of 20 digits where <see cref="SizeSeries.IsExact"/> is false.</summary>
    public Formula Coefficient { get; }

    /// <summary>The coefficient as a number; null when it has free symbols.</summary>
    public double? Value => Coefficient.Symbols.Count == 0 ? Coefficient.ToDouble() : null;
}

/// <summary>An asymptotic series in falling powers of the size n. Immutable.</summary>
public sealed class SizeSeries
{
    /// <summary>How many orders past the last are derived, where the terms are numbers, to estimate the error.</summary>
    internal const int SpareOrders = 2;

    /// <summary>The terms past <see cref="Order"/> that could be derived.</summary>
    private readonly SizeTerm[] omitted;

    private SizeSeries(int order, SizeTerm[] terms, bool isExact, IEnumerable<string> warnings)
    {
        (Order, IsExact, Warnings) = (order, isExact, [.. warnings.Distinct()]);
        Terms = [.. terms.Where(term => term.Order <= order)];
        omitted = [.. terms.Where(term => term.Order > order)];
    }

    /// <summary>The last order that is given.</summary>
    public int Order { get; }

    /// <summary>
    /// The terms, largest first. Every whole order from 1 is listed, even where it is zero; any other only where it is not.
    /// </summary>
    public IReadOnlyList<SizeTerm> Terms { get; }

    /// <summary>Whether the coefficients are exact formulas. Those of families without free symbols are rounded numbers.</summary>
    public bool IsExact { get; }

    /// <summary>Reasons to doubt the series at any size.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The free symbols of the coefficients.</summary>
    internal IReadOnlyList<string> Symbols =>
        [.. Terms.SelectMany(term => term.Coefficient.Symbols).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>The sum at a size. Its error is estimated from the next two orders, or where they are not known from the last term.</summary>
    /// <exception cref="InputException">The size is not positive, or the coefficients have free symbols.</exception>
    public Estimate At(double size)
    {
        Family.RequireSize(size);
        if (Symbols is [var symbol, ..])
            throw new InputException($"the series has the free symbol {symbol}, so it has no value; give it one");
        double Value(SizeTerm term) => term.Coefficient.IsZero || term.Value is not { } value
            ? 0
            : value * Math.Pow(size, term.Power.ToDouble());
        var sum = Terms.Reverse().Sum(Value);
        if (!double.IsFinite(sum)) throw new NoAnswerException("the series overflows at this size; ask for a lower order");

        double Weight(int after, int through) =>
            Terms.Concat(omitted).Where(term => term.Order > after && term.Order <= through).Sum(term => Math.Abs(Value(term)));
        var newest = omitted.Length > 0 ? Order + SpareOrders : Order;
        double latest = Weight(newest - SpareOrders, newest), earlier = Weight(newest - 2 * SpareOrders, newest - SpareOrders);
        var error = omitted.Length > 0 ? latest : Terms.Select(term => Math.Abs(Value(term))).LastOrDefault(term => term > 0);
        var doubt = latest > earlier && earlier > 0 ? "has begun to diverge"
            : error > Math.Abs(sum) / 2 ? "is not much larger than its error"
            : null;
        return new(sum, error > 0 ? error + 1e-16 * Math.Abs(sum) : null, "series")
        {
            Order = Order,
            Warnings = doubt is null
                ? Warnings
                : [.. Warnings, FormattableString.Invariant($"the series {doubt} at n = {size:G6}; use the exact value, or another order")],
        };
    }

    /// <summary>The sum of the terms, as one formula in <c>n</c>.</summary>
    public Formula ToFormula() => Ring.Sum(Terms.Select(term => term.Coefficient * Formula.Pow(Formula.Symbol(Family.Size), term.Power)));

    /// <summary>The series in the language of formulas, term by term.</summary>
    public override string ToString() => ToString(FormulaFormat.Text);

    /// <summary>
    /// The series in the syntax of another system, term by term. For AngouriMath, which lacks it, Φ⁻¹ of a number is rounded.
    /// </summary>
    /// <exception cref="InputException">That system lacks a function that the coefficients use.</exception>
    public string ToString(FormulaFormat format) => new SizeSeriesPrinter(format).Print(this);

    /// <summary>
    /// The series whose term of order j has the power t^(lead + j/2), through the order that was asked for or else is known.
    /// </summary>
    internal static SizeSeries Of<T>(PuiseuxSeries<T> series, Rational lead, SeriesRequest request, SeriesAlgebra<T> algebra)
        where T : IElementary<T>
    {
        var known = Math.Min((int)Math.Min(Limits.Order, Math.Ceiling((2 * (series.Precision - lead)).ToDouble())) - 1, request.Depth);
        var shortage = algebra.Shortage ?? "the terms that it needs cancel; ask for a lower order";
        if (known < request.Order && request.IsFixed) throw new InputException(shortage);
        if (known < 1 && request.Order > 0) throw NoSeries.Refusal(shortage);

        var orders = series.Terms.Select(term => 2 * (term.Power - lead))
            .Union(Enumerable.Range(1, Math.Max(0, known)).Select(j => (Rational)j));
        SizeTerm[] terms = [.. orders.Where(order => order <= known).Order()
            .Select(order => new SizeTerm(order, -lead - order / 2, SeriesAlgebra<T>.ToFormula(series[lead + order / 2])))];
        return new(Math.Min(known, request.Order), terms, typeof(T) == typeof(Formula), algebra.Warnings);
    }
}
