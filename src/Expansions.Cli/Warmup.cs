using Expansions.Codegen;
using Expansions.Numeric;
using Expansions.Symbolic;

namespace Expansions.Cli;

/// <summary>
/// A small run spends nearly all its time loading code. While the main thread reads the options and the model, the second core loads
/// the later stages by running a miniature of the same command. Its result is dropped, so the arguments are only hints here.
/// </summary>
internal static class Warmup
{
    public static void Start(string[] arguments)
    {
        if (Environment.ProcessorCount < 2 || arguments is not ["derive" or "eval", _, ..]) return;
        new Thread(() => Run(arguments)) { IsBackground = true }.Start();
    }

    private static void Run(string[] arguments)
    {
        try
        {
            if (arguments[0] == "derive") Derive(arguments);
            else Evaluate(arguments);
        }
        catch (ExpansionsException)
        {
            // The real run reports whatever is wrong with the arguments.
        }
    }

    private static void Derive(string[] arguments)
    {
        var expansion = Expansion.Derive(ExpansionKind.Parse(arguments[1]), 3);
        if (Array.IndexOf(arguments, "json") >= 0) expansion.WriteJson(TextWriter.Null);
        else expansion.Write(TextWriter.Null);
    }

    private static void Evaluate(string[] arguments)
    {
        var named = Array.IndexOf(arguments, "--method") + 1;
        var method = named > 0 && named < arguments.Length ? Method.Parse(arguments[named]) : Method.Auto;
        var model = Model.Compound(Law.Poisson(20), Law.Gamma(2, 1));

        // The main thread reaches a series' derivation by itself, so the compiler behind it is loaded first.
        if (method.Name is "normal" or "edgeworth" or "cornish-fisher" or "cramer-petrov")
        {
            CompiledFunction.From(Formula.NormalCdf(Formula.Symbol("x"))).Evaluate(0);
            method = Method.Exact;
        }

        if (Array.IndexOf(arguments, "--quantile") >= 0) model.Quantile(0.9, method);
        else model.Sf(50, method);
        if (Array.IndexOf(arguments, "json") >= 0) TextWriter.Null.WriteJson(json => json.WriteFinite("value", 0.5));
    }
}
