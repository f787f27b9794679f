using System.Text;
using System.Text.Json;

namespace Expansions.Cli.Tests;

/// <summary>One run of the tool, in this process.</summary>
internal sealed record Run(int Code, string Out, string Error)
{
    public JsonElement Json => JsonElement.Parse(Out);

    public static Run Of(params string[] arguments) => WithInput("", arguments);

    public static Run WithInput(string input, params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var code = Tool.Run(arguments, new Terminal(output, error, () => new MemoryStream(Encoding.UTF8.GetBytes(input)), CancellationToken.None));
        return new(code, output.ToString(), error.ToString());
    }
}
