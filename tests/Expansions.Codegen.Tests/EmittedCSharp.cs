using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Expansions.Codegen.Tests;

/// <summary>Emitted C#, compiled by Roslyn against the runtime alone. Any warning fails the test.</summary>
internal sealed class EmittedCSharp
{
    private static readonly MetadataReference[] Runtime = [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)];

    private readonly MethodInfo scalar;
    private readonly MethodInfo harness;

    public EmittedCSharp(string source, string type, int parameters, bool simd = true)
    {
        var passed = string.Concat(Enumerable.Range(0, parameters).Select(i => $", p[{i}]"));
        var caller =
            $"internal static class Harness {{ public static void Run(double[] x, double[] y, double[] p) => {type}.Evaluate(x, y{passed}); }}";
        var options =
            new CSharpParseOptions(LanguageVersion.CSharp12, DocumentationMode.Diagnose, preprocessorSymbols: simd ? ["NET9_0_OR_GREATER"] : []);
        using var image = new MemoryStream();
        var result = CSharpCompilation.Create(
            "Emitted",
            [CSharpSyntaxTree.ParseText(source, options), CSharpSyntaxTree.ParseText(caller, options)],
            Runtime,
            new(OutputKind.DynamicallyLinkedLibrary, warningLevel: 9999, optimizationLevel: OptimizationLevel.Release)).Emit(image);
        Assert.Empty(result.Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning).Select(d => d.ToString()));
        var assembly = Assembly.Load(image.ToArray());
        scalar = assembly.GetType(type)!.GetMethods().Single(method => method.Name == "Evaluate" && method.ReturnType == typeof(double));
        harness = assembly.GetType("Harness")!.GetMethod("Run")!;
    }

    public IEnumerable<string> Arguments => scalar.GetParameters().Select(parameter => parameter.Name);

    /// <summary>The span overload's results, which must be those of the scalar one.</summary>
    public double[] Evaluate(double[] points, params double[] parameters)
    {
        var results = new double[points.Length];
        harness.Invoke(null, [points, results, parameters]);
        Samples.AssertSameBits(points.Select(x => (double)scalar.Invoke(null, [x, .. parameters.Cast<object>()])!), results);
        return results;
    }
}
