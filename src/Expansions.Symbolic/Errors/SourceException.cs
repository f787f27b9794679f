namespace Expansions.Symbolic;

/// <summary>Bad input at a known place in a formula, a model or a claims file. The message shows the line with a caret.</summary>
public sealed class SourceException : InputException
{
    internal SourceException(SourceSpan span, string problem)
        : base($"{span.Place}: {problem}\n{span.Excerpt()}") => (Line, Column, Problem) = (span.Line, span.Column, problem);

    /// <summary>Several errors of one text, reported together. The position is the first one's.</summary>
    internal SourceException(IReadOnlyList<SourceException> errors)
        : base(string.Join("\n", errors.Select(e => e.Message))) => (Line, Column, Problem) = (errors[0].Line, errors[0].Column, errors[0].Problem);

    /// <summary>The line, from 1.</summary>
    public int Line { get; }

    /// <summary>The column, from 1.</summary>
    public int Column { get; }

    /// <summary>What is wrong, without the place or the excerpt.</summary>
    public string Problem { get; }
}
