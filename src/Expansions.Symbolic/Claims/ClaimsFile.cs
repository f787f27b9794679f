namespace Expansions.Symbolic;

/// <summary>Definitions and claims, read from text and ready to check.</summary>
/// <example><code>
/// var file = ClaimsFile.Parse("claim \"skewness term\": edgeworth(1) == -k3*(x^2 - 1)/3");
/// Console.WriteLine(file.Check()[0].Mends[0].Description);   // 3 should be 6
/// </code></example>
public sealed class ClaimsFile
{
    private const int MostErrors = 100;
    private const string CataloguePrefix = "catalogue/", Extension = ".claims";

    private readonly SourceText source;
    private readonly List<Statement> statements = [];
    private readonly List<SourceSpan> latex = [];

    private ClaimsFile(SourceText source)
    {
        this.source = source;
        var roles = new Dictionary<string, NameRole>();
        Syntax ReadLatex(SourceSpan span, bool defining)
        {
            latex.Add(span);
            return LatexReader.Read(span, name => roles.GetValueOrDefault(name), defining);
        }

        ForEach(Parser.SplitStatements(source), stretch =>
        {
            foreach (var statement in Parser.ParseStatements(stretch, ReadLatex))
            {
                statements.Add(statement);
                if (statement is LetStatement let) roles[let.Name.Name] = let.Role;
            }
        });
        latex.Sort((a, b) => a.Start.CompareTo(b.Start));
        Count = statements.Count(statement => statement is ClaimStatement);
        if (Count == 0)
            throw new InputException(
                $"{(source.Path is null ? "the text" : $"'{source.Path}'")} holds no claim; write one as: claim \"label\": left == right");
    }

    /// <summary>The names of the files that ship with the library: the identities of five papers, as transcribed.</summary>
    public static IReadOnlyList<string> CatalogueNames => field ??=
    [
        .. typeof(ClaimsFile).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(CataloguePrefix, StringComparison.Ordinal))
            .Select(name => name[CataloguePrefix.Length..^Extension.Length]).Order(StringComparer.Ordinal),
    ];

    /// <summary>The path or catalogue name that it came from, if any.</summary>
    public string? Name => source.Path;

    /// <summary>The whole text, into which each <see cref="Mend"/> points.</summary>
    public string Text => source.Text;

    /// <summary>The number of claims.</summary>
    public int Count { get; }

    /// <summary>The citations of its <c>source</c> statements.</summary>
    public IReadOnlyList<string> Sources => [.. statements.OfType<SourceStatement>().Select(statement => statement.Citation).Distinct()];

    /// <summary>Reads claims from text.</summary>
    /// <param name="text">The statements.</param>
    /// <param name="name">What to call the text in errors and results.</param>
    /// <exception cref="InputException">The text holds no claim, or has syntax errors; the message shows each.</exception>
    public static ClaimsFile Parse(string text, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new(new(text, name));
    }

    /// <summary>Reads a file in UTF-8, UTF-16 or UTF-32, with any line ending.</summary>
    /// <exception cref="InputException">It cannot be read, holds no claim, or has syntax errors; the message shows each.</exception>
    public static ClaimsFile Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(TextFile.Read(path));
    }

    /// <summary>One of the files in <see cref="CatalogueNames"/>. Some need a model's cumulants, and so Expansions.Numeric.</summary>
    /// <exception cref="InputException">The catalogue has no such file.</exception>
    public static ClaimsFile FromCatalogue(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        using var stream = typeof(ClaimsFile).Assembly.GetManifestResourceStream(CataloguePrefix + name + Extension)
            ?? throw new InputException(Spelling.Unknown("catalogue file", name, CatalogueNames));
        return new(TextFile.Read(stream, name));
    }

    /// <summary>
    /// Decides every claim, and diagnoses those that fail. For claims about a model's cumulants, call
    /// <c>CheckWithModels</c> of Expansions.Numeric instead.
    /// </summary>
    /// <exception cref="SourceException">Some statements have no meaning, as with an unknown function; the message shows each.</exception>
    public IReadOnlyList<ClaimResult> Check(CancellationToken cancellation = default) => Check(null, cancellation);

    internal IReadOnlyList<ClaimResult> Check(IModelCumulants? models, CancellationToken cancellation)
    {
        var checker = new ClaimChecker(new(models, cancellation), latex);
        ForEach(statements, checker.Run);
        return checker.Results;
    }

    /// <summary>Goes on after an error, and reports them all together.</summary>
    private static void ForEach<T>(IEnumerable<T> items, Action<T> step)
    {
        var errors = new List<SourceException>();
        foreach (var item in items)
        {
            try
            {
                step(item);
            }
            catch (SourceException error)
            {
                // A faulty definition is met again wherever it is used.
                if (!errors.Exists(earlier => earlier.Message == error.Message)) errors.Add(error);
                if (errors.Count == MostErrors) break;
            }
        }

        if (errors.Count > 0) throw new SourceException(errors);
    }
}
