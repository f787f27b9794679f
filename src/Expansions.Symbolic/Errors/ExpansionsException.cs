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
/// <param name="message">The cause and the cure.</param>
/// <param name="cause">The failure behind it, if any.</param>
public class InputException(string message, Exception? cause = null) : ExpansionsException(message, cause);

/// <summary>The request is sound, but this method has no answer at this point. Other points may have one.</summary>
/// <param name="message">The cause and the cure.</param>
public sealed class NoAnswerException(string message) : ExpansionsException(message, null);
