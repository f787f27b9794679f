namespace Expansions.Symbolic;

/// <summary>A claim with its two sides worked out, and the means to work them out again after an edit.</summary>
internal sealed class BoundClaim
{
    private static readonly Comparer<SourceSpan> ByStart = Comparer<SourceSpan>.Create((a, b) => a.Start.CompareTo(b.Start));

    private readonly ClaimBinder unassuming;
    private readonly List<SourceSpan> latex;
    private readonly bool printedOnLeft;

    public BoundClaim(ClaimStatement statement, ClaimBinder binder, List<SourceSpan> latex)
    {
        (Statement, unassuming, this.latex) = (statement, binder, latex);
        var roundings = binder.Roundings;
        Binder = binder.Assume(statement.Assumptions);
        var (left, right) = statement.Equation;
        var (leftRank, rightRank) = (Rank(left), Rank(right));
        (printedOnLeft, IsEvenHanded) = (leftRank > rightRank, leftRank == rightRank && !binder.Derives(left));
        Formula leftValue = Binder.Bind(left), rightValue = Binder.Bind(right);
        (Printed, Derived) = printedOnLeft ? (leftValue, rightValue) : (rightValue, leftValue);
        IsRounded = binder.Roundings > roundings;
    }

    public ClaimStatement Statement { get; }

    /// <summary>Binds under the claim's assumptions.</summary>
    public ClaimBinder Binder { get; }

    public Formula Printed { get; }

    public Formula Derived { get; }

    public Syntax PrintedSyntax => printedOnLeft ? Statement.Equation.Left : Statement.Equation.Right;

    public Syntax DerivedSyntax => printedOnLeft ? Statement.Equation.Right : Statement.Equation.Left;

    /// <summary>Whether nothing tells which side is the printed one, so that a slip may be on either.</summary>
    public bool IsEvenHanded { get; }

    /// <summary>Whether it uses cumulants that were computed numerically.</summary>
    public bool IsRounded { get; }

    /// <summary>Whether the derived side calls <c>solve</c>, directly or not.</summary>
    public bool Solves => Used(DerivedSyntax).Select(definition => definition.Statement.Value).Append(DerivedSyntax)
        .SelectMany(SyntaxTree.Descendants).Any(node => node is CallSyntax { Function.Name: "solve" });

    public CancellationToken Cancellation => Binder.Cancellation;

    public static bool Vanishes(Formula difference) => difference.IsZero || Attempt(difference.ApplyIdentities) is { IsZero: true };

    /// <summary>The result of a guess, or null where the guess is undefined or too large.</summary>
    public static T? Attempt<T>(Func<T?> guess)
        where T : class
    {
        try
        {
            return guess();
        }
        catch (InputException)
        {
            return null;
        }
    }

    public bool IsLatex(SourceSpan span)
    {
        var index = latex.BinarySearch(span, ByStart);
        return index >= 0 || (~index > 0 && span.Start <= latex[~index - 1].End);
    }

    /// <summary>The definitions that only the sides in doubt use, directly or not, other than those that call a derivation.</summary>
    public IReadOnlyList<Definition> DefinitionsInDoubt => field ??=
    [
        .. (IsEvenHanded ? Used(PrintedSyntax).Union(Used(DerivedSyntax)) : Used(PrintedSyntax).Except(Used(DerivedSyntax)))
            .Where(definition => !definition.Derives && !definition.IsModel),
    ];

    /// <summary>Printed minus derived after an edit of a side or of a definition in doubt. Null if the edited text has no meaning.</summary>
    public Formula? DifferenceAfter(SourceSpan span, string replacement) => Attempt(() =>
    {
        bool Holds(Statement s) => s.Span.Start <= span.Start && span.End <= s.Span.End;
        var definition = Holds(Statement) ? null : DefinitionsInDoubt.First(d => Holds(d.Statement));
        var (text, old) = (span.Source.Text, definition?.Statement.Span ?? Statement.Span);
        var edited = new SourceText(text[old.Start..span.Start] + replacement + text[span.End..old.End]);
        var scope = definition?.Scope ?? unassuming.Scope;
        Syntax Latex(SourceSpan part, bool defining) =>
            LatexReader.Read(part, name => scope.GetValueOrDefault(name)?.Role ?? NameRole.Free, defining);
        var statement = Parser.ParseStatements(new(edited, 0, edited.Text.Length), Latex).First();
        var (left, right) = (statement as ClaimStatement ?? Statement).Equation;
        var binder = statement is LetStatement let
            ? unassuming.Reading(new() { Edited = definition, EditedValue = let.Value }).Assume(Statement.Assumptions)
            : Binder;
        return binder.Bind(printedOnLeft ? left : right) - (IsEvenHanded ? binder.Bind(printedOnLeft ? right : left) : Derived);
    });

    /// <summary>How much a side looks like the printed one. A stated decimal counts most, then deriving nothing, then LaTeX.</summary>
    private int Rank(Syntax side)
    {
        var stated = DecimalClaim.Applies(Statement) ? DecimalClaim.Literal(side) : null;
        return (stated is null ? 0 : stated.Span.Text.Contains('.', StringComparison.Ordinal) ? 8 : 4)
            + (Binder.Derives(side) ? 0 : 2)
            + (side.Descendants().Any(node => IsLatex(node.Span)) ? 1 : 0);
    }

    private IEnumerable<Definition> Used(Syntax side)
    {
        var seen = new HashSet<Definition>();
        var pending = new Queue<Definition>(Definition.UsedIn(side, Binder.Scope).Where(seen.Add));
        while (pending.TryDequeue(out var definition))
        {
            yield return definition;
            foreach (var next in Definition.UsedIn(definition.Statement.Value, definition.Scope).Where(seen.Add)) pending.Enqueue(next);
        }
    }
}
