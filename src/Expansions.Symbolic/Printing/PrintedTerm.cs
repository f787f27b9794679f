namespace Expansions.Symbolic;

/// <summary>One signed product of a printed sum: a fraction, powers that share its bar, and sums that follow it.</summary>
internal sealed record PrintedTerm(Rational Coefficient, IReadOnlyList<PrintedPower> Powers, params PrintedSum[] Sums)
{
    /// <summary>Itself; or, where it is only a sum in brackets, that sum's own summands.</summary>
    public IReadOnlyList<PrintedTerm> Opened =>
        Coefficient.IsOne && Sums is [{ Summands.Count: > 1 } sum] && Powers.All(power => power.Exponent.IsZero) ? sum.Summands : [this];

    /// <summary>The text, without its sign.</summary>
    public string Size(Dialect dialect) =>
        dialect.Term(Coefficient, Sums.Length == 0 ? Powers : [.. Powers, .. Sums.Select(sum => new PrintedPower(sum.Text, 1))]);
}

/// <summary>A sum that is a factor, with its text. The text is in brackets unless there is one summand.</summary>
internal sealed record PrintedSum(IReadOnlyList<PrintedTerm> Summands, string Text)
{
    /// <summary>A factor that is no sum, and stands after the fraction bar.</summary>
    public static PrintedSum Of(string factor) => new([new(1, [new(factor, 1)])], factor);

    public static PrintedSum Of(PrintedTerm[] summands, Dialect dialect) =>
        new(summands, dialect.Bracket(Dialect.Sum(summands.Select(summand => (summand.Coefficient.Sign, summand.Size(dialect))))));
}
