namespace Expansions.Symbolic;

/// <summary>Looks for a point of a claim's domain at which its sides differ.</summary>
internal static class WitnessSearch
{
    // Γ and Φ⁻¹ are slow at 384 bits, so fewer points are tried with them.
    public const int Points = 48;
    private const int SlowPoints = 12;

    public static Witness? Find(BoundClaim claim)
    {
        var (printed, derived, difference) = (claim.Printed, claim.Derived, claim.Printed - claim.Derived);
        string[] symbols = [.. printed.Symbols.Union(derived.Symbols).OrderBy(SymbolAtom.SortKey, StringComparer.Ordinal)];
        var slow = difference.Atoms.Any(atom => atom is FunctionAtom { Function: Function.Gamma or Function.NormalQuantile });
        var domain = symbols.Length == 0 ? new([]) : claim.Domain;
        foreach (var point in SamplePoints.In(domain, symbols, slow ? SlowPoints : Points))
        {
            claim.Cancellation.ThrowIfCancellationRequested();
            var witness = BoundClaim.Attempt(() => Enclosure.Of(difference, point) is { Sign: not 0 } gap
                ? At(symbols.ToDictionary(name => name, name => point[name]), Value(printed, point), Value(derived, point), gap.Middle)
                : null);
            if (witness is not null) return witness;
        }

        return null;
    }

    private static Witness At(Dictionary<string, Rational> point, BigFloat printed, BigFloat derived, BigFloat gap) =>
        new(point, printed.ToDouble(), derived.ToDouble(), gap.ToDouble()) { Unrounded = (printed, derived, gap) };

    /// <summary>A value that cannot be told from 0 is shown as 0.</summary>
    private static BigFloat Value(Formula formula, IReadOnlyDictionary<string, Rational> point) =>
        Enclosure.Of(formula, point) is { Sign: not 0 } value ? value.Middle : 0;
}
