using System.Numerics;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>A closed range of reals; either end may be infinite.</summary>
internal readonly record struct Interval(double Lower, double Upper);

/// <summary>The points Offset + k·Span for whole k. A constant has span zero.</summary>
internal readonly record struct Lattice(Rational Offset, Rational Span);

/// <summary>A probability law with every parameter a number: what the transform methods work on. Immutable.</summary>
internal abstract class Distribution
{
    /// <summary>The smallest closed interval that holds all the mass.</summary>
    public abstract Interval Support { get; }

    /// <summary>The coarsest lattice that holds all the mass, or null.</summary>
    public virtual Lattice? Lattice => null;

    /// <summary>The closure of the real s at which E e^(sX) is finite. A heavy right tail makes its upper end 0.</summary>
    public abstract Interval Domain { get; }

    /// <summary>K(s) = log E e^(sX), for Re s inside <see cref="Domain"/>, with a small relative error near s = 0.</summary>
    public abstract Complex Cgf(Complex s);

    /// <summary>K(s), K′(s), … through the derivative of this order, at a real s inside <see cref="Domain"/>.</summary>
    public abstract double[] TiltedCumulants(double s, int order);

    public abstract double Sample(Random random);
}
