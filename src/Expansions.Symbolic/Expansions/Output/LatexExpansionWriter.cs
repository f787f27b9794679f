using System.Text;

namespace Expansions.Symbolic;

/// <summary>One <see cref="LatexDisplay"/> for each term.</summary>
internal sealed class LatexExpansionWriter() : ExpansionWriter(new LatexDialect())
{
    protected override void Begin(Expansion expansion, TextWriter output)
    {
        foreach (var line in Heading(expansion)) output.WriteLine("% " + line.Replace("^^", "^ ^", StringComparison.Ordinal));
        output.WriteLine(@"% Needs \usepackage{amsmath}.");
    }

    protected override void WriteTerm(ExpansionTerm term, TextWriter output, Action<int> checkpoint) =>
        LatexDisplay.Write(output, Name(term), "=", Summands(term, checkpoint, (_, summand) => LatexDisplay.Pieces(summand)));

    protected override string HermiteCall(int degree, string variable) => $@"\mathrm{{He}}_{{{Digits(degree)}}}({variable})";

    protected override void Append(StringBuilder text, TermLayout layout, TermGroup group)
    {
        foreach (var summand in layout.Grouped(group))
            text.Append(Dialect.Sign(summand.Coefficient.Sign, first: false)).AppendJoin("", LatexDisplay.Pieces(summand));
    }
}
