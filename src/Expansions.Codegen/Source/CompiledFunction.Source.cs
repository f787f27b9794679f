using Expansions.Symbolic;

namespace Expansions.Codegen;

public sealed partial class CompiledFunction
{
    /// <summary>The same computation as source text that depends on nothing. Equal requests give equal text.</summary>
    /// <param name="language">The language.</param>
    /// <param name="name">The function's name. In C# it names the class, and may follow a namespace: <c>Pricing.Reserve</c>.</param>
    /// <param name="notes">More lines for the comment at the top. Any text is safe there.</param>
    /// <exception cref="InputException">The name is not one that the language allows.</exception>
    public string ToSource(TargetLanguage language, string name, params IEnumerable<string> notes)
    {
        ArgumentNullException.ThrowIfNull(language);
        ArgumentNullException.ThrowIfNull(name);
        return language.CreateWriter().Write(Routine, name, [Variable, .. Parameters], [.. Describe(), .. notes]);
    }
}
