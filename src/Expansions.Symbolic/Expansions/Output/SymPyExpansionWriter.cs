namespace Expansions.Symbolic;

/// <summary>
/// A Python program. A long term is one call of Add, since Python's compiler recurses on a chain of + and SymPy is slow on it.
/// </summary>
internal sealed class SymPyExpansionWriter() : ExpansionWriter(new SymPyDialect())
{
    private const int LongestChain = 8;

    protected override bool PrefersPaperBasis => false;

    private string Add => Fresh("Add", numbered: false);

    private string He => Fresh("hermite_prob", numbered: false);

    protected override void Begin(Expansion expansion, TextWriter output)
    {
        // Python reads "coding:" or "coding=" in either of the first two lines, so the model's text must not be on them.
        static string Import(string name, string alias) => name == alias ? name : $"{name} as {alias}";
        output.WriteLine($"from sympy import {Import("Add", Add)}{(UsesHermite(expansion) ? ", " + Import("hermite_prob", He) : "")}");
        foreach (var line in Dialect.Preamble(expansion.Symbols)) output.WriteLine(line);
        output.WriteLine();
        base.Begin(expansion, output);
    }

    protected override void WriteTerm(ExpansionTerm term, TextWriter output, Action<int> checkpoint)
    {
        using var summands = Summands(term, checkpoint, (layout, summand) => layout.Size(summand)).GetEnumerator();
        List<(int Sign, string Size)> first = [];
        while (first.Count <= LongestChain && summands.MoveNext()) first.Add(summands.Current);
        if (first.Count <= LongestChain)
        {
            var sum = Dialect.Sum(first);
            output.WriteLine($"{Name(term)} = {(sum.TrimStart('-').All(char.IsAsciiDigit) ? $"Rational({sum})" : sum)}");
            return;
        }

        void WriteArgument((int Sign, string Size) summand) =>
            output.WriteLine($"    {Dialect.Sign(summand.Sign, first: true)}{summand.Size},");
        output.WriteLine($"{Name(term)} = {Add}(");
        first.ForEach(WriteArgument);
        while (summands.MoveNext()) WriteArgument(summands.Current);
        output.WriteLine(")");
    }

    protected override string HermiteCall(int degree, string variable) => $"{He}({Digits(degree)}, {variable})";
}
