namespace Expansions.Symbolic;

/// <summary>Views of a formula's parts that evaluation, differentiation and printing share.</summary>
internal static class FormulaParts
{
    public static T Apply<T>(this Function function, T x)
        where T : IElementary<T> => function switch
        {
            Function.Exp => T.Exp(x),
            Function.Log => T.Log(x),
            Function.Abs => T.Abs(x),
            Function.Gamma => T.Gamma(x),
            Function.NormalPdf => T.NormalPdf(x),
            Function.NormalCdf => T.NormalCdf(x),
            _ => T.NormalQuantile(x),
        };

    /// <summary>A monomial as exp(<c>Exponent</c>) times its other powers. Powers b^y count among the others.</summary>
    public static (IReadOnlyList<Power> Others, Formula Exponent) SplitExponential(Monomial monomial)
    {
        static bool IsExponential(Power p) => p.Atom is FunctionAtom { Function: Function.Exp } exp && exp.AsPower() is null;
        if (!monomial.Powers.Any(IsExponential)) return (monomial.Powers, Formula.Zero);
        return (
            [.. monomial.Powers.Where(p => !IsExponential(p))],
            Ring.Sum(monomial.Powers.Where(IsExponential).Select(p => ((FunctionAtom)p.Atom).Argument.Scale(p.Exponent))));
    }
}
