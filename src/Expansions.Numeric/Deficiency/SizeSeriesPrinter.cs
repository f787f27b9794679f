using System.Globalization;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>Prints a series one power of the size after another.</summary>
internal sealed class SizeSeriesPrinter(FormulaFormat format)
{
    private readonly Dialect dialect = Dialect.For(format);

    public string Print(SizeSeries series) => Dialect.Sum(Summands(series).Select(summand => (
        summand.Coefficient.Sign, format == FormulaFormat.Latex ? string.Concat(LatexDisplay.Pieces(summand)) : summand.Size(dialect))));

    public IEnumerable<PrintedTerm> Summands(SizeSeries series) =>
        series.Terms.Where(term => !term.Coefficient.IsZero).Select(term => Printed(term, series.IsExact));

    private static Formula WithQuantilesRounded(Formula formula) => new Evaluation<Formula>(
        Formula.Symbol,
        (function, x) => function == Function.NormalQuantile && x.Symbols.Count == 0
            ? (Formula)Formula.NormalQuantile(x).ToDouble()
            : null).Of(formula);

    private PrintedTerm Printed(SizeTerm term, bool isExact)
    {
        var coefficient = format == FormulaFormat.AngouriMath ? WithQuantilesRounded(term.Coefficient) : term.Coefficient;
        var factor = coefficient.AsRational is { IsInteger: false } number && !isExact && format != FormulaFormat.AngouriMath
            ? Decimal(number)
            : new FormulaPrinter(dialect).Product(coefficient);
        if (term.Power.IsZero) return factor;

        // On a page, the power of n stands apart from its coefficient.
        return format == FormulaFormat.Latex
            ? factor with { Sums = [.. factor.Sums, PrintedSum.Of(term.Power.IsOne ? Family.Size : dialect.Power(Family.Size, $"{term.Power}"))] }
            : factor with { Powers = [.. factor.Powers, new(Family.Size, term.Power)] };
    }

    /// <summary>Not every system reads 1e-5, and all read a power of ten.</summary>
    private static PrintedTerm Decimal(Rational number)
    {
        var parts = BigFloat.From(number.Abs()).ToString(15).Split('e');
        return new(number.Sign, [new(parts[0], 1), new("10", parts.Length > 1 ? long.Parse(parts[1], CultureInfo.InvariantCulture) : 0)]);
    }
}
