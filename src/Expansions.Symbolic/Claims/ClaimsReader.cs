namespace Expansions.Symbolic;

/// <summary>Reads the statements of a claims file, and goes on after an error.</summary>
internal sealed class ClaimsReader
{
    private readonly Dictionary<string, NameRole> roles = [];

    // The names whose definitions could not be read. What uses them is left out, as its errors would only follow from that one.
    private readonly HashSet<string> faulty = [];

    public ClaimsReader(SourceText source)
    {
        var all = new List<Statement>();
        foreach (var stretch in Parser.SplitStatements(source).TakeWhile(_ => !Errors.IsFull))
        {
            var read = Errors.Try(() =>
            {
                foreach (var statement in Parser.ParseStatements(stretch, ReadLatex))
                {
                    all.Add(statement);
                    Add(statement, sound: faulty.Count == 0 || !UsesFaulty(statement));
                }
            });
            if (!read && Heading(stretch) is { } let) Add(let, sound: false);
        }

        foreach (var error in Juxtaposition.NeverNumbers(all)) Errors.Add(error);
        Latex.Sort((a, b) => a.Start.CompareTo(b.Start));
    }

    public List<Statement> Statements { get; } = [];

    /// <summary>The stretches of the file that are LaTeX, in order.</summary>
    public List<SourceSpan> Latex { get; } = [];

    public ErrorList Errors { get; } = new();

    /// <summary>The name and parameters of a definition whose formula cannot be read.</summary>
    private static LetStatement? Heading(SourceSpan stretch) => BoundClaim.Attempt(() =>
    {
        var text = new SourceText(stretch.Text.Split('=', 2)[0] + "= 0");
        return Parser.ParseStatements(new(text, 0, text.Text.Length), (span, defining) => LatexReader.Read(span, _ => default, defining))
            .FirstOrDefault() as LetStatement;
    });

    private Syntax ReadLatex(SourceSpan span, bool defining)
    {
        Latex.Add(span);
        return LatexReader.Read(span, name => roles.GetValueOrDefault(name), defining);
    }

    private bool UsesFaulty(Statement statement) => statement.Nodes
        .Any(node => ((node as CallSyntax)?.Function ?? node) is NameSyntax name && faulty.Contains(name.Name.TrimEnd('\'')));

    private void Add(Statement statement, bool sound)
    {
        if (sound) Statements.Add(statement);
        if (statement is not LetStatement { Name.Name: var name } let) return;
        roles[name] = let.Role;
        if (sound) faulty.Remove(name);
        else faulty.Add(name);
    }
}
