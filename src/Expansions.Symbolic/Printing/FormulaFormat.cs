namespace Expansions.Symbolic;

/// <summary>The syntaxes that a formula can be printed in.</summary>
public enum FormulaFormat
{
    /// <summary>This library's language, which parses back.</summary>
    Text,

    /// <summary>LaTeX for math mode; <c>k3</c> is κ₃.</summary>
    Latex,

    /// <summary>Python for SymPy. A name that Python or the output itself needs, such as <c>lambda</c>, gains an underscore.</summary>
    SymPy,

    /// <summary>Wolfram Language. An underscore becomes <c>$</c>, and a name that starts with a capital gains one.</summary>
    Mathematica,

    /// <summary>AngouriMath. <c>k3</c> becomes <c>k_3</c>, and a name that it reserves gains <c>_v</c>.</summary>
    AngouriMath,
}
