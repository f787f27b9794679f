using System.Globalization;
using System.Numerics;

namespace Expansions.Symbolic;

/// <summary>amsmath displays whose lines fit the text of the article class. A summand is broken only when it is wider than a line.</summary>
internal static class LatexDisplay
{
    // In widths of a digit, of which that text holds 69.
    private const double LineWidth = 59;
    private const int DigitsPerPiece = 36;
    private const double Indent = 4;

    // TeX holds a whole display in memory, and keeps it on one page unless told where it may break.
    private const int LinesPerDisplay = 200;
    private const int LinesKeptTogether = 6;

    private static readonly LatexDialect Latex = new();

    public static void Write(TextWriter output, string left, string relation, IEnumerable<PrintedTerm> summands) =>
        Write(output, left, relation, summands.Select(summand => (summand.Coefficient.Sign, Pieces(summand))));

    /// <summary>One equation, whose right side is given as the sign and the <see cref="Pieces(PrintedTerm)"/> of each summand.</summary>
    public static void Write(TextWriter output, string left, string relation, IEnumerable<(int Sign, List<string> Pieces)> summands)
    {
        var (lines, used, first, broken) = (1, 0.0, true, false);
        void NewLine(bool inside)
        {
            if (lines % LinesPerDisplay == 0) output.WriteLine(string.Join(output.NewLine, "", @"\end{align*}", @"\begin{align*}"));
            else output.WriteLine(lines < LinesKeptTogether ? @" \\" : @" \displaybreak[0]\\");
            output.Write(inside ? @"&\quad\qquad" : @"&\quad");
            (lines, used) = (lines + 1, inside ? Indent : 0);
        }

        output.WriteLine(@"\begin{align*}");
        output.Write($"{left} &{relation} ");
        foreach (var (sign, pieces) in summands)
        {
            // A summand that has to be broken has its lines to itself.
            pieces[0] = Dialect.Sign(sign, first) + pieces[0];
            var widths = pieces.ConvertAll(LatexWidth.Of);
            if (!first && (broken || used + widths.Sum() > LineWidth)) NewLine(inside: false);
            (first, broken) = (false, widths.Sum() > LineWidth);
            for (var i = 0; i < pieces.Count; used += widths[i++])
            {
                if (i > 0 && used + widths[i] > LineWidth) NewLine(inside: true);
                output.Write(pieces[i]);
            }
        }

        output.WriteLine(first ? "0" : "");
        output.WriteLine(@"\end{align*}");
    }

    /// <summary>The size of a summand, cut at each place where a line may end.</summary>
    public static List<string> Pieces(PrintedTerm summand)
    {
        var (top, bottom) = (summand.Coefficient.Numerator, summand.Coefficient.Denominator);
        List<List<string>> factors = [];
        var fraction = Rational.InLowestTerms(IsLong(top) ? 1 : top, IsLong(bottom) ? 1 : bottom);
        var head = Latex.Term(fraction, summand.Powers);
        if (LatexWidth.Of(head) > LineWidth - (2 * Indent))
            factors.AddRange([[Latex.Term(fraction, [])], [Latex.Term(1, summand.Powers)]]);
        else factors.Add([head]);
        if (IsLong(top)) factors.Add(Numeral(top, ""));
        if (IsLong(bottom)) factors.Add(Numeral(bottom, "^{-1}"));
        factors.AddRange(summand.Sums.Select(Pieces));
        if (factors.Count > 1 && factors[0] is ["1"]) factors.RemoveAt(0);

        // A factor is kept with the end of the one before it, unless that is too wide; then a cross shows the product.
        var pieces = factors[0];
        foreach (var factor in factors.Skip(1))
        {
            if (LatexWidth.Of(pieces[^1]) + LatexWidth.Of(factor[0]) <= LineWidth - (2 * Indent)) pieces[^1] += @"\," + factor[0];
            else pieces.Add(@" \times " + factor[0]);
            pieces.AddRange(factor.Skip(1));
        }

        return pieces;
    }

    private static bool IsLong(BigInteger number) => number.GetBitLength() * Math.Log10(2) > DigitsPerPiece + 4;

    /// <summary>A number too long for a line, as a sum of its blocks of digits times powers of ten.</summary>
    private static List<string> Numeral(BigInteger number, string exponent)
    {
        var digits = BigInteger.Abs(number).ToString(CultureInfo.InvariantCulture);
        List<string> pieces = [];
        var length = ((digits.Length - 1) % DigitsPerPiece) + 1;
        for (var start = 0; start < digits.Length; start += length, length = DigitsPerPiece)
        {
            var (block, zeros) = (digits.Substring(start, length).TrimStart('0'), digits.Length - start - length);
            var scale = zeros == 0 ? "" : FormattableString.Invariant($@" \cdot 10^{{{zeros}}}");
            if (block.Length > 0) pieces.Add((start == 0 ? @"\bigl(" : " + ") + block + scale);
        }

        pieces[^1] += @"\bigr)" + exponent;
        return pieces;
    }

    private static List<string> Pieces(PrintedSum sum)
    {
        if (sum.Summands.Count == 1) return [sum.Text];
        List<string> pieces = [];
        foreach (var summand in sum.Summands)
        {
            var own = Pieces(summand);
            own[0] = (pieces.Count == 0 ? @"\bigl(" : "") + Dialect.Sign(summand.Coefficient.Sign, pieces.Count == 0) + own[0];
            pieces.AddRange(own);
        }

        pieces[^1] += @"\bigr)";
        return pieces;
    }
}
