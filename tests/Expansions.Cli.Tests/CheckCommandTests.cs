using System.Text;
using System.Text.RegularExpressions;
using Expansions.Symbolic;

namespace Expansions.Cli.Tests;

public class CheckCommandTests
{
    private const string Slip = "claim \"a|b *c*\": edgeworth(1) == -k3*(x^2 - 1)/3";

    [Theory]
    [InlineData("claim: 1 == 1", 0)]
    [InlineData("claim: 1 == 2", 1)]
    [InlineData("claim expect fails: 1 == 2", 0)]
    [InlineData("claim expect fails: 1 == 1", 1)]
    [InlineData("claim: Phi(40) == 1", 1)]
    [InlineData("claim: 1 = 1", 2)]
    [InlineData("", 2)]
    public void TheExitCodeSaysWhetherEveryVerdictIsAsRecorded(string text, int code) =>
        Assert.Equal(code, Run.WithInput(text, "check", "-").Code);

    [Fact]
    public void ErrorsOfGrammarLatexAndNamesComeInOneRun()
    {
        var run = Run.WithInput("""
            claim: edgworth(1) == 0
            claim: $1/2x$ == 1
            let $Q(x)$ = 2x
            claim "only follows from line 3": Q(1) == $Q(y)$
            claim: cumulant(1, poison(1)) == 1
            """, "check", "-");
        Assert.Equal(2, run.Code);
        Assert.Equal(["1", "2", "3", "5"], Regex.Matches(run.Error, @", line (\d)").Select(match => match.Groups[1].Value));
    }

    [Theory]
    [InlineData("text")]
    [InlineData("markdown")]
    public void AClaimThatHoldsShowsItsNote(string format) => Assert.Contains(
        "taken as positive", Run.Of("check", "--claim", "sqrt(k3^2) == k3", "--format", format).Out, StringComparison.Ordinal);

    [Fact]
    public void AWitnessMayPassTheRangeOfADouble() =>
        Assert.Contains("printed 2e+400, derived 1e+400", Run.Of("check", "--claim", "10^400 == 2*10^400").Out, StringComparison.Ordinal);

    [Fact]
    public void JsonHoldsTheEvidence()
    {
        var claim = Run.Of("check", "--claim", Slip, "--format", "json").Json.GetProperty("claims")[0];
        string Text(string name) => claim.GetProperty(name).GetString();
        Assert.Equal(("a|b *c*", "fails"), (Text("label"), Text("verdict")));
        Assert.Equal(Formula.Parse("k3*(1 - x^2)/6"), Formula.Parse(Text("difference")));
        var mend = claim.GetProperty("mends")[0];
        Assert.Equal((Slip.Length, "6"), (mend.GetProperty("column").GetInt32(), mend.GetProperty("replacement").GetString()));
        Assert.Equal(2, claim.GetProperty("terms").GetArrayLength());
        Assert.Equal(-2, claim.GetProperty("witness").GetProperty("printed").GetDouble());
    }

    [Fact]
    public void MarkdownKeepsALabelAsText() =>
        Assert.Contains(
            @"| 1 | a\|b \*c\* | **fails** |", Run.Of("check", "--claim", Slip, "--format", "markdown").Out, StringComparison.Ordinal);

    [Fact]
    public void AFileFromWindowsIsRead()
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, "# note\r\nclaim \"κ\": cramer_petrov(1)\r\n  == κ₃/6\r\n", Encoding.Unicode);
            Assert.StartsWith("holds      κ", Run.Of("check", path).Out, StringComparison.Ordinal);
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void TheErrorsOfEveryInputAreGiven()
    {
        var run = Run.Of("check", "missing.claims", "bonin", "--claim", "2x == 1");
        Assert.Equal((2, "", 3), (run.Code, run.Out, run.Error.Split("error: ").Length - 1));
    }

    [Fact]
    public void TheCatalogueIsListedShownAndRun()
    {
        Assert.Equal(5, Run.Of("check", "--list", "--format", "json").Json.GetProperty("files").GetArrayLength());
        Assert.Equal(0, Run.WithInput(Run.Of("check", "--show", "saulis-deltuviene").Out, "check", "-").Code);
        Assert.EndsWith("every verdict is as recorded\n", Run.Of("check", "--catalogue", "bonin").Out, StringComparison.Ordinal);
    }
}
