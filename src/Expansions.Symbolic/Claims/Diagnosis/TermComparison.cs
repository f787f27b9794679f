namespace Expansions.Symbolic;

/// <summary>Sets the terms of two formulas side by side.</summary>
internal static class TermComparison
{
    /// <summary>Those that differ, in whichever form shows fewer: as written, or with φ and the like rewritten.</summary>
    public static IReadOnlyList<TermDifference> Differences(Formula printed, Formula derived)
    {
        if (printed.Symbols.Count + derived.Symbols.Count == 0) return [];
        static TermDifference[] Differing(Formula a, Formula b) => [.. Pairs(a, b).Where(pair => !pair.Printed.Equals(pair.Derived))];
        var plain = BoundClaim.Attempt(() => Differing(printed, derived)) ?? [];
        var rewritten = printed.Atoms.Concat(derived.Atoms).Any(atom => atom is FunctionAtom)
            ? BoundClaim.Attempt(() => Differing(printed.ApplyIdentities(), derived.ApplyIdentities()))
            : null;
        return rewritten?.Length < plain.Length ? rewritten : plain;
    }

    /// <summary>Every term over the common denominator, with its two coefficients, which hold no symbol.</summary>
    public static IEnumerable<TermDifference> Pairs(Formula printed, Formula derived)
    {
        var common = Ring.Product(printed.Denominator.Concat(derived.Denominator).GroupBy(f => f.Base)
            .Select(same => Formula.Pow(Formula.Of(same.Key), same.Max(f => f.Multiplicity))));
        Dictionary<Monomial, Formula> Coefficients(Formula side) =>
            (side * common).Numerator.Collect(atom => atom.Symbols.Count > 0).ToDictionary(t => t.Monomial, t => Formula.Of(t.Coefficient));
        var (left, right, reciprocal) = (Coefficients(printed), Coefficients(derived), 1 / common);
        return left.Keys.Union(right.Keys).OrderDescending().Select(monomial => new TermDifference(
            Formula.Of(Polynomial.Of(monomial, 1)) * reciprocal, left.GetValueOrDefault(monomial) ?? 0,
                right.GetValueOrDefault(monomial) ?? 0));
    }
}
