namespace Expansions.Cli.Tests;

public sealed class EvalCommandTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Json_has_the_value_its_logarithm_its_error_and_its_method()
    {
        var run = Run.Of(
            "eval", "compound(poisson(10), gamma(shape=2, rate=1))", "--quantile", "0.99", "--method", "cornish-fisher", "--order", "6",
            "--format", "json");
        var result = run.Json.GetProperty("results")[0];
        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.Equal(40.811645172920729, result.GetProperty("value").GetDouble(), 1e-12);
        Assert.Equal(Math.Log(40.811645172920729), result.GetProperty("log").GetDouble(), 1e-12);
        Assert.InRange(result.GetProperty("error").GetDouble(), 1.47e-4, 1.5e-3);
        Assert.Equal("cornish-fisher", result.GetProperty("method").GetString());
        Assert.Equal(0, result.GetProperty("warnings").GetArrayLength());
    }

    [Fact]
    public void Points_come_from_numbers_ranges_files_and_standard_input_in_their_order()
    {
        var run = Run.WithInput(
            "7\n-8\n", "eval", "normal(0, 1)", "--sf", "-1.5", "-0.2:0.1:0.1", "1/4", "@" + Save("x.csv", "id;x\na;2,5\n"), "-", "--data",
            "missing=NA",
            "--cdf", "-inf", "--format", "csv");
        Assert.Equal(
            ["sf -1.5", "sf -0.2", "sf -0.1", "sf 0", "sf 0.1", "sf 0.25", "sf 2.5", "sf 7", "sf -8", "cdf -inf"],
            run.Out.Split('\n')[1..^1].Select(line => string.Join(' ', line.Split(',')[..2])));
    }

    [Fact]
    public void A_model_file_takes_settings_and_results_go_to_a_file()
    {
        var output = Path.Combine(folder.FullName, "out.txt");
        var run = Run.Of("eval", Save("book.model", "# No claim\npoisson(λ)\n"), "--set", "λ=log(4)", "--cdf", "0", "--output", output);
        Assert.Equal((0, ""), (run.Code, run.Out));
        Assert.Matches(@"cdf +0 +0\.(25|249999999999)", File.ReadAllText(output));
    }

    [Fact]
    public void A_bad_point_is_reported_and_the_others_are_given()
    {
        var run = Run.Of("eval", "exponential(1)", "--quantile", "0.5", "99.5", "--format", "json");
        var results = run.Json.GetProperty("results");
        Assert.Equal(1, run.Code);
        Assert.Equal(Math.Log(2), results[0].GetProperty("value").GetDouble(), 1e-12);
        Assert.Equal(System.Text.Json.JsonValueKind.Null, results[1].GetProperty("value").ValueKind);
        Assert.Contains("0.995", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_table_shows_a_tail_below_the_range_of_doubles() =>
        Assert.Contains("1.676179105", Run.Of("eval", "normal(0, 1)", "--sf", "45").Out, StringComparison.Ordinal);

    [Theory]
    [InlineData("nothing is asked", "normal(0, 1)")]
    [InlineData("0.995", "normal(0, 1)", "--quantile", "99.5")]
    [InlineData("decimal point", "normal(0, 1)", "--sf", "1,5")]
    [InlineData("never reaches", "normal(0, 1)", "--sf", "5:1:1")]
    [InlineData("points", "normal(0, 1)", "--sf", "0:1:1e-12")]
    [InlineData("unknown option '--metod'", "normal(0, 1)", "--sf", "1", "--metod", "exact")]
    [InlineData("tolerance", "normal(0, 1)", "--sf", "1", "--tolerance", "0")]
    [InlineData("did you mean 'lambda'", "poisson(lambda)", "--sf", "1", "--set", "lamda=2")]
    [InlineData("missing.model", "missing.model", "--sf", "1")]
    [InlineData("cumulants", "cumulants(0, 1)", "--sf", "1", "--method", "exact")]
    [InlineData("limit of 60", "gamma(9, 1)", "--quantile", "0.9", "--method", "cornish-fisher", "--order", "500")]
    public void Bad_input_is_refused_with_its_cause(string cause, params string[] arguments)
    {
        var run = Run.Of(["eval", .. arguments]);
        Assert.Equal((2, ""), (run.Code, run.Out));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    private string Save(string name, string text)
    {
        var path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }
}
