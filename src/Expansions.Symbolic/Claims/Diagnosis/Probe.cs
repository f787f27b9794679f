namespace Expansions.Symbolic;

/// <summary>Quick looks at a formula in doubles. They only suggest edits; each is then checked exactly.</summary>
internal static class Probe
{
    /// <summary>The value at one of a few irregular points in (0, 1); NaN where there is none.</summary>
    public static double Value(Formula formula, int point, string? unknown = null, double at = 0) => formula.Evaluate<Real>(name =>
        name == unknown ? at : 0.2 + (0.7 * (name.Aggregate(point + 1.0, (sum, c) => ((sum * 7.31) + (c * 0.618034)) % 1)))).Value;

    /// <summary>The simplest fraction that agrees to 9 digits, from the continued fraction.</summary>
    public static Rational? Fraction(double x, int largestDenominator)
    {
        if (!(Math.Abs(x) < 1e9)) return null;
        double p = Math.Floor(x), q = 1, previousP = 1, previousQ = 0;
        for (var rest = x - p; q <= largestDenominator; rest -= Math.Floor(rest))
        {
            if (Math.Abs((p / q) - x) <= 1e-9 * Math.Abs(x)) return new((long)p, (long)q);
            rest = 1 / rest;
            (p, q, previousP, previousQ) = ((Math.Floor(rest) * p) + previousP, (Math.Floor(rest) * q) + previousQ, p, q);
        }

        return null;
    }
}
