namespace Expansions.Symbolic;

/// <summary>Wolfram Language assignments. HermiteH is the physicists' polynomial, so He is defined from it.</summary>
internal sealed class MathematicaExpansionWriter() : ExpansionWriter(new MathematicaDialect())
{
    protected override bool PrefersPaperBasis => false;

    protected override void Begin(Expansion expansion, TextWriter output)
    {
        // Comments nest, so neither of their marks may stand inside one.
        static string Inert(string line) =>
            line.Replace("(*", "( *", StringComparison.Ordinal).Replace("*)", "* )", StringComparison.Ordinal).Replace('\\', '/');
        foreach (var line in Heading(expansion)) output.WriteLine($"(* {Inert(line)} *)");
        if (UsesHermite(expansion)) output.WriteLine("He[n_, x_] := Expand[HermiteH[n, x/Sqrt[2]]/2^(n/2)]");
    }

    protected override string HermiteCall(int degree, string variable) => $"He[{Digits(degree)}, {variable}]";
}
