namespace Expansions.Symbolic;

/// <summary>Wolfram Language, where an underscore is a pattern and capitals belong to the system.</summary>
internal sealed class MathematicaDialect : Dialect
{
    public override string Pi => "Pi";

    public override string Symbol(string name) => name.Replace('_', '$') + (char.IsUpper(name[0]) ? "$" : "");

    public override string Call(Function function, string argument) => function switch
    {
        Function.NormalPdf => $"PDF[NormalDistribution[], {argument}]",
        Function.NormalCdf => $"CDF[NormalDistribution[], {argument}]",
        Function.NormalQuantile => $"InverseCDF[NormalDistribution[], {argument}]",
        _ => $"{function}[{argument}]",
    };

    protected override string Sqrt(string text) => $"Sqrt[{text}]";
}
