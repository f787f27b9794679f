using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>One derivation's series in t = 1/n, with its share of work. The coefficients are exact formulas, or rounded numbers.</summary>
/// <param name="symbol">The value of a free symbol other than the size.</param>
/// <param name="cancellation">Ends the derivation.</param>
internal sealed class SeriesAlgebra<T>(Func<string, T> symbol, CancellationToken cancellation)
    where T : IElementary<T>
{
    // About ten seconds, in products of two terms.
    private readonly WorkBudget budget = new(1.5e7, cancellation);

    /// <summary>What the series take for granted.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Why a series ended short of the precision asked for, as "cause; cure".</summary>
    public string? Shortage { get; set; }

    /// <summary>A coefficient as a formula: itself, or a decimal of 20 digits.</summary>
    public static Formula ToFormula(T coefficient) =>
        coefficient is Rounded number ? Rational.Parse(number.Value.ToString(20)) : (Formula)(object)coefficient;

    /// <summary>The sign of a coefficient; null where it has symbols.</summary>
    public static int? Sign(T coefficient) =>
        coefficient is Rounded number ? number.Value.Sign : coefficient is Formula { Symbols.Count: 0 } exact ? exact.Sign() : null;

    /// <summary>A formula without the size.</summary>
    public T Constant(Formula formula) => formula.Evaluate(symbol);

    /// <summary>A formula in the size, given t.</summary>
    public PuiseuxSeries<T> At(Formula formula, PuiseuxSeries<T> t)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!formula.Symbols.Contains(Family.Size)) return PuiseuxSeries<T>.Constant(Constant(formula));
        return formula.Evaluate(name => name == Family.Size ? t.Pow(-1) : PuiseuxSeries<T>.Constant(symbol(name)));
    }

    /// <summary>A formula in the size, short of a power.</summary>
    public PuiseuxSeries<T> Expand(Formula formula, Rational precision) =>
        Through(formula, precision, t => At(formula, t), series => series.Precision).Truncate(precision);

    /// <summary>Runs a computation until it is known through a power. A refusal names the subject.</summary>
    public TResult Through<TResult>(
        object subject, Rational power, Func<PuiseuxSeries<T>, TResult> compute, Func<TResult, Rational> precision)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return PuiseuxSeries<T>.Through(power, compute, precision);
        }
        catch (InputException refusal) when (NoSeries.Explains(refusal) && refusal.InnerException is null)
        {
            throw NoSeries.Refusal(
                $"{Parameters.Brief(subject)} has no series in powers of n, as log(n), exp(-n) and n^r with a symbol r have none; " +
                "write it with numbers for exponents, or ask for the exact value at a size",
                refusal);
        }
    }

    /// <summary>Counts the work of squaring this series, which stands for that of the step that made it.</summary>
    public void Spend(PuiseuxSeries<T> series)
    {
        double[] lengths = [.. series.Terms.Select(term => term.Coefficient is Formula exact ? Length(exact) : 1)];
        var (partners, last, work) = (lengths.Sum(), lengths.Length - 1, 0.0);
        for (var i = 0; i <= last; i++)
        {
            while (last >= i && series.Terms[i].Power + series.Terms[last].Power >= series.Precision + series.Valuation) partners -= lengths[last--];
            work += lengths[i] * partners;
        }

        if (!budget.Spend(work))
            throw new InputException("the series has too many terms to derive; ask for a lower order, or give the symbols numbers");
    }

    /// <summary>The number of terms, where long fractions and divisors count for more.</summary>
    private static double Length(Formula formula) =>
        formula.Numerator.Terms.Sum(term => 1 + term.Coefficient.BitLength / 200.0)
        * Math.Sqrt(1 + formula.Denominator.Sum(factor => factor.Base.Terms.Count));
}
