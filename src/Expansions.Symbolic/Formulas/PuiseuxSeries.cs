namespace Expansions.Symbolic;

/// <summary>
/// A formula's expansion as t → 0 from above, in rational powers of t of either sign, with formulas for coefficients.
/// It tracks the power from which it is unknown, so cancellation costs known terms and never gives wrong ones.
/// </summary>
internal sealed class PuiseuxSeries : IElementary<PuiseuxSeries>
{
    private const int MostTerms = 5000;

    // Stands for infinity: the precision of an exact series.
    private static readonly Rational Exact = long.MaxValue;

    private readonly SortedDictionary<Rational, Formula> terms = [];

    private PuiseuxSeries(IEnumerable<(Rational Power, Formula Coefficient)> terms, Rational precision)
    {
        Precision = precision > Exact / 4 ? Exact : precision;
        foreach (var group in terms.Where(t => t.Power < precision).GroupBy(t => t.Power, t => t.Coefficient))
            if (Ring.Sum(group) is { IsZero: false } sum) this.terms[group.Key] = sum;
        if (this.terms.Count > MostTerms) throw Undefined.TooManyTerms();
    }

    public static PuiseuxSeries Zero => Constant(0);

    public static PuiseuxSeries One => Constant(1);

    public static PuiseuxSeries Pi => Constant(Formula.Pi);

    /// <summary>The series is right up to O(t^Precision).</summary>
    public Rational Precision { get; }

    /// <summary>The known terms that are not zero, in rising order.</summary>
    public IEnumerable<(Rational Power, Formula Coefficient)> Terms => terms.Select(t => (t.Key, t.Value));

    public bool IsZero => terms.Count == 0 && Precision == Exact;

    /// <summary>The lowest power that may have a term.</summary>
    public Rational Valuation => terms.Count == 0 ? Precision : terms.Keys.First();

    /// <summary>The coefficient of a power below <see cref="Precision"/>.</summary>
    public Formula this[Rational power] => power < Precision ? terms.GetValueOrDefault(power) ?? 0 : throw new PrecisionLostException();

    public static PuiseuxSeries operator +(PuiseuxSeries left, PuiseuxSeries right) =>
        new(left.Terms.Concat(right.Terms), Least(left.Precision, right.Precision));

    public static PuiseuxSeries operator -(PuiseuxSeries value) => value.Scale(-1);

    public static PuiseuxSeries operator -(PuiseuxSeries left, PuiseuxSeries right) => left + -right;

    public static PuiseuxSeries operator *(PuiseuxSeries left, PuiseuxSeries right) => Product(left, right, Exact);

    public static PuiseuxSeries operator /(PuiseuxSeries left, PuiseuxSeries right) => left * right.Pow(-1);

    public static PuiseuxSeries From(Rational value) => Constant(value);

    public static PuiseuxSeries Constant(Formula value) => new([(0, value)], Exact);

    /// <summary>t + O(t^precision).</summary>
    public static PuiseuxSeries Variable(Rational precision) => new([(1, 1)], precision);

    /// <summary>A formula's series in a symbol, known at least through a power.</summary>
    public static PuiseuxSeries Expand(Formula formula, string symbol, Rational through)
    {
        if (through.Abs() > Limits.Order) throw new InputException($"the power {through} is past the limit of {Limits.Order}; ask for a lower one");
        return Through(through, t => formula.Evaluate(name => name == symbol ? t : Constant(Formula.Symbol(name))));
    }

    /// <summary>Runs a computation on ever more precise copies of t, until its result is known through a power.</summary>
    public static PuiseuxSeries Through(Rational power, Func<PuiseuxSeries, PuiseuxSeries> compute)
    {
        for (var extra = 2; extra <= 128; extra *= 2)
        {
            try
            {
                if (compute(Variable((power.Sign > 0 ? power : 0) + extra)) is var series && series.Precision > power) return series;
            }
            catch (PrecisionLostException)
            {
                // A leading term cancelled; more precision may bring out the next.
            }
        }

        throw new InputException("the series cannot be found: a divisor, or a formula under a root, vanishes to every order tried");
    }

    public static PuiseuxSeries Sqrt(PuiseuxSeries x) => x.Pow(new Rational(1, 2));

    public static PuiseuxSeries Pow(PuiseuxSeries x, PuiseuxSeries exponent) =>
        exponent.Precision == Exact && exponent[0].AsRational is { } power ? x.Pow(power) : Exp(exponent * Log(x));

    public static PuiseuxSeries Exp(PuiseuxSeries x) => x.Taylor(Formula.Exp);

    public static PuiseuxSeries Log(PuiseuxSeries x) => x[0].IsZero ? throw NoSeries() : x.Taylor(Formula.Log);

    public static PuiseuxSeries Abs(PuiseuxSeries x) => x * Constant(Formula.Abs(x[x.Valuation]) / x[x.Valuation]);

    public static PuiseuxSeries Gamma(PuiseuxSeries x) => x.Taylor(Formula.Gamma);

    public static PuiseuxSeries NormalCdf(PuiseuxSeries x) => x.Taylor(Formula.NormalCdf);

    public static PuiseuxSeries NormalPdf(PuiseuxSeries x) => x.Taylor(Formula.NormalPdf);

    public static PuiseuxSeries NormalQuantile(PuiseuxSeries p) => p.Taylor(Formula.NormalQuantile);

    public PuiseuxSeries Scale(Rational factor) => factor.IsZero ? Zero : new(Terms.Select(t => (t.Power, t.Coefficient.Scale(factor))), Precision);

    /// <summary>(c·t^v·(1 + h))^r = c^r·t^(vr)·(1 + h)^r.</summary>
    public PuiseuxSeries Pow(Rational exponent)
    {
        if (IsZero) return Constant(Formula.Pow(0, exponent));
        var (lead, valuation) = (this[Valuation], Valuation);
        var unit = this * new PuiseuxSeries([(-valuation, 1 / lead)], Exact);
        return unit.Taylor(x => Formula.Pow(x, exponent)) * new PuiseuxSeries([(valuation * exponent, Formula.Pow(lead, exponent))], Exact);
    }

    private static Rational Least(Rational a, Rational b) => a < b ? a : b;

    private static InputException NoSeries() =>
        new("the formula has no series in powers at 0, as log(x) and exp(1/x) have none; expand about another point by substituting first");

    private static PuiseuxSeries Product(PuiseuxSeries left, PuiseuxSeries right, Rational cut)
    {
        var precision = Least(cut, Least(left.Precision + right.Valuation, right.Precision + left.Valuation));
        return new(
            from a in left.Terms
            from b in right.Terms.TakeWhile(b => a.Power + b.Power < precision)
            select (a.Power + b.Power, a.Coefficient * b.Coefficient),
            precision);
    }

    /// <summary>f(c + h) = Σ f⁽ᵏ⁾(c)·h^k/k!.</summary>
    private PuiseuxSeries Taylor(Func<Formula, Formula> function)
    {
        if (terms.Count > 0 && Valuation.Sign < 0) throw NoSeries();
        var centre = this[0];
        var step = this - Constant(centre);
        var sum = new PuiseuxSeries([(0, function(centre))], Precision);
        if (step.terms.Count == 0) return sum;
        if (Precision / step.Valuation > MostTerms) throw Undefined.TooManyTerms();
        var derivative = function(Formula.Symbol("x"));
        var power = step;
        for (var k = 1; power.terms.Count > 0; k++, power = Product(power, step, Precision))
        {
            derivative = derivative.Differentiate("x") / k;
            sum += power * Constant(derivative.Substitute("x", centre));
        }

        return sum;
    }

    private sealed class PrecisionLostException : Exception;
}
