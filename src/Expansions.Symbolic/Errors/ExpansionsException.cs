namespace Expansions.Symbolic;

/// <summary>A refusal. Its message names the cause and the cure, and is fit to show to a user.</summary>
public abstract class ExpansionsException : Exception
{
    private protected ExpansionsException(string message, Exception? cause)
        : base(message, cause)
    {
    }
}

/// <summary>The request is wrong as a whole: bad text, a parameter outside its domain, or a limit passed.</summary>
public class InputException : ExpansionsException
{
    internal InputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}

/// <summary>The request is sound, but this method has no answer at this point. Other points may have one.</summary>
public sealed class NoAnswerException : ExpansionsException
{
    internal NoAnswerException(string message)
        : base(message, null)
    {
    }
}
