namespace Expansions.Symbolic;

/// <summary>Python for SymPy. No quotient of two plain integers is written, since Python would make it a float.</summary>
internal sealed class SymPyDialect : Dialect
{
    private static readonly string[] Imports = ["Abs", "Rational", "Symbol", "erfc", "erfinv", "exp", "gamma", "log", "pi", "sqrt"];

    private static readonly string[] Keywords =
    [
        "False", "None", "True", "and", "as", "assert", "async", "await", "break", "class", "continue", "def", "del", "elif", "else", "except",
        "finally", "for", "from", "global", "if", "import", "in", "is", "lambda", "nonlocal", "not", "or", "pass", "raise", "return", "try",
        "while", "with", "yield",
    ];

    public override string Symbol(string name) => Keywords.Contains(name.TrimEnd('_')) || Imports.Contains(name.TrimEnd('_')) ? name + "_" : name;

    public override IEnumerable<string> Preamble(IEnumerable<string> symbols) =>
        symbols.Select(name => $"{Symbol(name)} = Symbol(\"{name}\")").Prepend("from sympy import " + string.Join(", ", Imports));

    public override string Call(Function function, string argument) => function switch
    {
        Function.Abs => $"Abs({argument})",
        Function.Gamma => $"gamma({argument})",
        Function.NormalPdf => $"(exp(-({argument})**2/Rational(2))/sqrt(2*pi))",
        Function.NormalCdf => $"(erfc(-({argument})/sqrt(2))/2)",
        Function.NormalQuantile => $"(sqrt(2)*erfinv(2*({argument}) - 1))",
        _ => base.Call(function, argument),
    };

    public override string Power(string text, string exponent) => $"{text}**{(IsWord(exponent) ? exponent : Bracket(exponent))}";

    protected override string Number(Rational value) =>
        value.IsInteger ? value.ToString() : $"Rational({(Rational)value.Numerator}, {(Rational)value.Denominator})";
}
