namespace Expansions.Symbolic;

/// <summary>The errors of one claims file, to be reported together.</summary>
internal sealed class ErrorList
{
    private const int Most = 100;

    private readonly List<SourceException> errors = [];

    public bool IsEmpty => errors.Count == 0;

    public bool IsFull => errors.Count == Most;

    public ErrorList Copy()
    {
        var copy = new ErrorList();
        copy.errors.AddRange(errors);
        return copy;
    }

    /// <summary>A faulty definition is met again wherever it is used, and is kept once.</summary>
    public void Add(SourceException error)
    {
        if (!IsFull && !errors.Exists(earlier => earlier.Message == error.Message)) errors.Add(error);
    }

    /// <summary>Whether the step ends without an error.</summary>
    public bool Try(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (SourceException error)
        {
            Add(error);
            return false;
        }
    }

    public void ThrowIfAny()
    {
        if (!IsEmpty) throw new SourceException([.. errors.OrderBy(error => (error.Line, error.Column))]);
    }
}
