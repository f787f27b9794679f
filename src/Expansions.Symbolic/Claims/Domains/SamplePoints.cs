namespace Expansions.Symbolic;

/// <summary>The points at which claims are tried, those that are easy to check by hand first.</summary>
internal static class SamplePoints
{
    /// <summary>Those of the first few that lie in the domain; then as many again, in its changed variables.</summary>
    public static IEnumerable<Dictionary<string, Rational>> In(Domain domain, IEnumerable<string> symbols, int count)
    {
        string[] all = [.. symbols.Union(domain.Symbols)];
        var plain = Enumerable.Range(0, all.Length == 0 ? 1 : count)
            .Select(attempt => all.Index().ToDictionary(s => s.Item, s => Fitted(s.Item, Coordinate(attempt, s.Index))));
        Rational Fitted(string symbol, Rational value) => value.IsInteger || !domain.IsWhole(symbol) ? value : value.Floor() + 2;
        return plain.Concat(plain.Select(domain.FromChanged)).OfType<Dictionary<string, Rational>>().Where(domain.Contains);
    }

    /// <summary>All ones, all twos, small whole numbers, halves, and then scattered fractions below 1, near 1 and far above.</summary>
    private static Rational Coordinate(int attempt, int symbol)
    {
        var scatter = 1 + (int)((uint)((attempt * 131L) + (symbol * 977L) + 1) * 2654435761u >> 16) % 96;
        return attempt switch
        {
            0 or 1 => attempt + 1,
            2 or 3 => 2 + ((symbol + attempt) % 4),
            4 => new(1, 2),
            5 => new(1, symbol + 3),
            _ => new Rational(scatter, 97) * (attempt % 4 == 3
                ? ((Rational)10).Pow((scatter % 9) - 4)
                : attempt % 4 == 0 ? 1 : attempt % 4 * 5),
        };
    }
}
