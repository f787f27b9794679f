using Expansions.Codegen;
using Expansions.Symbolic;

namespace Expansions.Numeric;

// The tail on z's side of the mean is the normal one times exp L(z), with L = Σ t_j·z^(j+2); the other is its complement.
// With E = L − z²/2 and the Mills ratio R, that tail is R(|z|)·e^E/√(2π), and the density is its derivative.
internal sealed partial class ExpansionGraph<T>
{
    private Node CramerPetrovTail(StandardPoint z, bool upper, bool log)
    {
        var t = upper ? -z.Plain : z.Plain;
        var (exponent, mills) = (CramerPetrovExponent(z), NormalKernels.Mills(Node.Abs(z.Plain)));
        var tail = TimesExp(mills, exponent);
        return log
            ? WithLimits(t, Node.IfLess(0, t, Exponential.LogOnePlus(-tail), Node.Add(exponent.High, Node.Log(mills))), double.NegativeInfinity, 0)
            : WithLimits(t, Node.IfLess(0, t, 1 - tail, tail), 0, 1);
    }

    /// <summary>e^E·(1 − sign(z)·R(|z|)·L′(z))/(√(2π)·sd).</summary>
    private Node CramerPetrovDensity(StandardPoint z, T scale, bool log)
    {
        var slope = Exponent(Derivative([T.Zero, T.Zero, .. CramerPetrovTerms]), z).High;
        var signed = Node.IfLess(z.Plain, 0, slope, -slope);
        var factor = Node.MultiplyAdd(NormalKernels.Mills(Node.Abs(z.Plain)), signed, 1) * lower(scale).Rounded;
        var exponent = CramerPetrovExponent(z);
        var limit = log ? double.NegativeInfinity : 0;
        var value = log ? Node.Add(exponent.High, Node.Log(factor)) : TimesExp(factor, exponent);
        return WithLimits(z.Plain, Node.IfLess(exponent.High, -double.MaxValue, limit, value), limit, limit);
    }

    /// <summary>E − log √(2π).</summary>
    private Compensated CramerPetrovExponent(StandardPoint z) =>
        Exponent([T.From(Rational.FromDouble(-Fitted.LogRootTwoPi)), T.Zero, T.From(new(-1, 2)), .. CramerPetrovTerms[1..]], z);

    private static Node TimesExp(Node factor, Compensated exponent) => Node.Exp(exponent.High) * Node.MultiplyAdd(factor, exponent.Low, factor);
}
