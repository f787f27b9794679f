namespace Expansions.Cli.Tests;

public class BoundsCommandTests
{
    [Fact]
    public void Json_marks_what_is_vacuous_and_takes_negative_points()
    {
        var json = Run.Of("bounds", "compound(poisson(1000), exponential(1))", "--at", "5", "-3", "--format", "json").Json;
        Assert.Equal(Math.Sqrt(2000) / 8, json.GetProperty("delta").GetDouble(), 1e-14);
        Assert.Equal("vacuous", json.GetProperty("bounds")[0].GetProperty("status").GetString());
        Assert.Equal(9.7477e-7, json.GetProperty("points")[0].GetProperty("exact").GetDouble(), 1e-11);
        Assert.Equal("P(Z <= x)", json.GetProperty("points")[1].GetProperty("bounds")[0].GetProperty("subject").GetString());
    }

    [Fact]
    public void A_violated_bound_is_a_warning()
    {
        var run = Run.Of("bounds", "discounted(poisson(1), exponential(1), delta=0.05)", "--at", "0");
        Assert.Equal(ExitCode.Done, run.Code);
        Assert.Contains("VIOLATED", run.Out, StringComparison.Ordinal);
        Assert.StartsWith("warning: the berry_esseen bound", run.Error, StringComparison.Ordinal);
    }
}
