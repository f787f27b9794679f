using System.Globalization;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>Prints a series one power of the size after another.</summary>
/// <param name="format">The syntax.</param>
/// <param name="lineBreak">What stands between two terms, and within a LaTeX coefficient that is too long for a line.</param>
internal sealed class SizeSeriesPrinter(FormulaFormat format, string lineBreak)
{
    /// <summary>About how many characters of LaTeX fill a line.</summary>
    private const int LatexLine = 130;

    private readonly Dialect dialect = Dialect.For(format);

    public string Print(SizeSeries series) => string.Join(lineBreak, series.Terms
        .Where(term => !term.Coefficient.IsZero)
        .Select(term => Signed(term, series.IsExact))
        .Select((term, index) => Dialect.Sign(term.Sign, index == 0) + term.Size)
        .DefaultIfEmpty("0"));

    private static Formula WithQuantilesRounded(Formula formula) => new Evaluation<Formula>(
        Formula.Symbol,
        (function, x) => function == Function.NormalQuantile && x.Symbols.Count == 0
            ? (Formula)Formula.NormalQuantile(x).ToDouble()
            : null).Of(formula);

    private (int Sign, string Size) Signed(SizeTerm term, bool isExact)
    {
        var power = new PrintedPower(Family.Size, term.Power);
        var coefficient = format == FormulaFormat.AngouriMath ? WithQuantilesRounded(term.Coefficient) : term.Coefficient;
        if (coefficient.AsRational is not { } number)
        {
            if (format == FormulaFormat.Latex) return (1, Latex(coefficient) + (term.Power.IsZero ? "" : $@"\,n^{{{term.Power}}}"));
            return (1, dialect.Term(1, [new(dialect.Bracket(dialect.Print(coefficient)), 1), power]));
        }

        if (isExact || number.IsInteger || format == FormulaFormat.AngouriMath) return (number.Sign, dialect.Term(number, [power]));

        // Not every system reads 1e-5, and all read a power of ten.
        var parts = BigFloat.From(number.Abs()).ToString(15).Split('e');
        var exponent = parts.Length > 1 ? long.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return (number.Sign, dialect.Term(1, [new(parts[0], 1), new("10", exponent), power]));
    }

    /// <summary>A coefficient in brackets. A long one is a sum of small fractions, in brackets that may span lines.</summary>
    private string Latex(Formula coefficient)
    {
        var whole = dialect.Print(coefficient);
        if (whole.Length <= LatexLine || lineBreak.Length == 0) return dialect.Bracket(whole);
        List<string> lines = [""];
        foreach (var (monomial, number) in coefficient.Numerator.Terms)
        {
            var part = dialect.Print(coefficient.WithNumerator(Polynomial.Of(monomial, number)));
            var signed = Dialect.Sign(part[0] == '-' ? -1 : 1, lines is [""]) + part.TrimStart('-');
            if (lines[^1].Length > 0 && lines[^1].Length + signed.Length > LatexLine) lines.Add(signed);
            else lines[^1] += signed;
        }

        return $@"\biggl({string.Join(lineBreak + @"\quad", lines)}\biggr)";
    }
}
