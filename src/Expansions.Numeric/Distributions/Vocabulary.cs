using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>A closed range of reals; either end may be infinite.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public static Interval All => new(double.NegativeInfinity, double.PositiveInfinity);

    public Interval Intersect(Interval other) => new(Math.Max(Lower, other.Lower), Math.Min(Upper, other.Upper));
}

/// <summary>The points Offset + k·Span for whole k. A constant has span zero.</summary>
internal readonly record struct Lattice(Rational Offset, Rational Span);

/// <summary>The point from which a variable is measured, chosen so that K(s) − s·x does not cancel.</summary>
internal enum Anchor
{
    Zero,
    Mean,
    Minimum,
    Maximum,
}

/// <summary>What is linear in the law, and so adds over the components of a mixture. None is ever negative.</summary>
internal enum Functional
{
    /// <summary>P(X ≤ x).</summary>
    Cdf,

    /// <summary>P(X &gt; x).</summary>
    Sf,

    /// <summary>The density at x, or the mass for a law that has only atoms.</summary>
    Density,

    /// <summary>E (X − x)⁺.</summary>
    StopLoss,
}

/// <summary>A law with the logarithm of its share of a mixture, so that a share of e^(−1000) is kept.</summary>
internal readonly record struct Component(double LogWeight, Distribution Law);

/// <summary>A law as a mixture of one that has only atoms and one that has none. Either may be absent.</summary>
internal readonly record struct Parts(Component? Atomic, Component? Continuous);

/// <summary>One component of a mixture that is listed lazily, and a bound on the log of the tilted mass of those still to come.</summary>
internal readonly record struct Branch(Component Component, double LogRemainder);
