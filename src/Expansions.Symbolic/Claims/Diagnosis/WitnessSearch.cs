namespace Expansions.Symbolic;

/// <summary>Looks for a point at which two formulas differ, trying points that are easy to check by hand first.</summary>
internal static class WitnessSearch
{
    // Γ and Φ⁻¹ are slow at 384 bits, so fewer points are tried with them.
    private const int Points = 48, SlowPoints = 12;

    public static Witness? Find(Formula printed, Formula derived, CancellationToken cancellation)
    {
        var difference = printed - derived;
        string[] symbols = [.. printed.Symbols.Union(derived.Symbols).OrderBy(SymbolAtom.SortKey, StringComparer.Ordinal)];
        var slow = difference.Atoms.Any(atom => atom is FunctionAtom { Function: Function.Gamma or Function.NormalQuantile });
        for (var attempt = 0; attempt < (symbols.Length == 0 ? 1 : slow ? SlowPoints : Points); attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            var point = symbols.Index().ToDictionary(s => s.Item, s => Coordinate(attempt, s.Index));
            var witness = BoundClaim.Attempt(() => Enclosure.Of(difference, point) is { Sign: not 0 } gap
                ? new Witness(point, Value(printed, point), Value(derived, point), gap.Middle.ToDouble())
                : null);
            if (witness is not null) return witness;
        }

        return null;
    }

    /// <summary>A value that cannot be told from 0 is shown as 0.</summary>
    public static double Value(Formula formula, IReadOnlyDictionary<string, Rational>? point = null) =>
        Enclosure.Of(formula, point) is { Sign: not 0 } value ? value.Middle.ToDouble() : 0;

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
