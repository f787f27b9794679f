using System.Text.Encodings.Web;
using System.Text.Json;

namespace Expansions.Symbolic;

/// <summary>JSON, written by hand because an expression may be longer than a string can be. An expression holds nothing to escape.</summary>
internal sealed class JsonExpansionWriter() : ExpansionWriter(Dialect.Text)
{
    protected override bool PrefersPaperBasis => false;

    protected override void Begin(Expansion expansion, TextWriter output)
    {
        output.WriteLine("{");
        output.WriteLine($"  \"kind\": {Quote(expansion.Kind.Name)},");
        output.WriteLine($"  \"definition\": {Quote(expansion.Kind.Definition)},");
        output.WriteLine($"  \"model\": {Quote(expansion.Subject)},");
        output.WriteLine($"  \"basis\": {Quote(UsesHermite(expansion) ? "hermite" : "power")},");
        output.WriteLine($"  \"warnings\": [{string.Join(", ", expansion.Warnings.Select(Quote))}],");
        output.Write("  \"terms\": [");
    }

    protected override void WriteTerm(ExpansionTerm term, TextWriter output, Action<int> checkpoint)
    {
        output.WriteLine(term.Order == term.Kind.FirstOrder ? "" : ",");
        output.Write($"    {{\"order\": {Digits(term.Order)}, \"expression\": \"");
        WriteSum(term, output, checkpoint);
        output.Write("\"}");
    }

    protected override void End(Expansion expansion, TextWriter output)
    {
        output.WriteLine();
        output.WriteLine("  ]");
        output.WriteLine("}");
    }

    protected override IEnumerable<Summand> Lay(TermLayout layout, TermGroup group) => layout.MultipliedOut(group);

    private static string Quote(string? text) =>
        text is null ? "null" : $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
