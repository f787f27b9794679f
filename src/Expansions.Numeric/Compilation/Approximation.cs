using System.Globalization;
using Expansions.Codegen;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>
/// One expansion of one model, ready to be compiled. The model's free symbols become parameters of the compiled function, and
/// values outside their domain give NaN. A compiled function gives the bare number: no error estimate, and no warning.
/// </summary>
public sealed class Approximation
{
    internal Approximation(Model model, Method method)
    {
        if (!ExpansionGraph.Methods.Contains(method.Name))
            throw new InputException(
                $"the method {method.Name} has no closed form to compile; use one of {string.Join(", ", ExpansionGraph.Methods)}");
        (Model, Method, Order) = (model, method.HasOrder ? method.WithOrder(method.OrderFor(model)) : method, method.OrderFor(model));
        if (model.Ceiling is { } ceiling && Order + 2 > ceiling.Order) throw ceiling.Refusal(Order + 2);
    }

    /// <summary>The model.</summary>
    public Model Model { get; }

    /// <summary>The method, with its order.</summary>
    public Method Method { get; }

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    private int Order { get; }

    /// <summary>x ↦ P(S ≤ x).</summary>
    public CompiledFunction CompileCdf() => Compile(Quantity.Cdf);

    /// <summary>x ↦ P(S &gt; x).</summary>
    public CompiledFunction CompileSf() => Compile(Quantity.Sf);

    /// <summary>x ↦ log P(S &gt; x), right far below where that probability underflows.</summary>
    public CompiledFunction CompileLogSf() => Compile(Quantity.Sf, log: true);

    /// <summary>x ↦ the density, or the mass for a lattice model.</summary>
    public CompiledFunction CompilePdf() => Compile(Quantity.Pdf);

    /// <summary>p ↦ the quantile. Only the normal and Cornish–Fisher methods have one in closed form.</summary>
    public CompiledFunction CompileQuantile() => Compile(Quantity.Quantile);

    /// <summary>p ↦ the expected shortfall. Only the normal and Cornish–Fisher methods have one in closed form.</summary>
    public CompiledFunction CompileExpectedShortfall() => Compile(Quantity.ExpectedShortfall);

    /// <summary>Any quantity.</summary>
    /// <param name="quantity">What to compute.</param>
    /// <param name="log">Whether to give the logarithm of a cdf, sf or pdf. It is NaN where the series makes the value negative.</param>
    /// <param name="compensated">Whether to compute in pairs of doubles throughout, which is ten or more times slower.</param>
    /// <param name="cancellation">Stops the derivation.</param>
    /// <exception cref="InputException">The method has no closed form for the quantity, or the model lacks the cumulants.</exception>
    public CompiledFunction Compile(Quantity quantity, bool log = false, bool compensated = false, CancellationToken cancellation = default)
    {
        if (!Enum.IsDefined(quantity)) throw new ArgumentOutOfRangeException(nameof(quantity));
        var variable = quantity.TakesLevel() ? "p" : "x";
        if (Model.Symbols.Contains(variable)) variable = quantity.TakesLevel() ? "level" : "point";
        while (Model.Symbols.Contains(variable)) variable += "_";

        var parametric = Model.Symbols.Count > 0 ? new ParametricGraph(Model, Method.Name, Order, cancellation) : null;
        var result = parametric?.Build(quantity, log, compensated) ?? Fixed(compensated, cancellation).Build(Method.Name, quantity, log);
        var lattice = quantity.TakesLevel() ? null : parametric is null ? SymbolicLattice.Of(Model) : parametric.Lattice;
        return new(result, variable, CompiledFunction.Alphabetical(Model.Symbols))
        {
            Describe = () => [.. Describe(quantity, log, variable, lattice), .. parametric?.Notes() ?? []],
        };
    }

    /// <summary>The worst error of the compiled quantity against the exact method, over a range of points or levels.</summary>
    /// <param name="quantity">What to compare. The error of a logarithmic form is the relative error of its value.</param>
    /// <param name="low">The least point or level.</param>
    /// <param name="high">The greatest.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The range is not one, or the model has free symbols or is known only by its cumulants.</exception>
    /// <exception cref="NoAnswerException">The exact method has no answer somewhere in the range.</exception>
    public WorstError ErrorOver(Quantity quantity, double low, double high, CancellationToken cancellation = default) =>
        new ErrorSurvey(Model, quantity, low, high, cancellation).Measure(this);

    /// <summary>The worst error between the levels 0.001 and 0.999, or between their quantiles cut to a few digits.</summary>
    internal WorstError CentralError(Quantity quantity, CancellationToken cancellation)
    {
        if (quantity.TakesLevel()) return ErrorOver(quantity, 0.001, 0.999, cancellation);
        double low = Model.Quantile(0.001, Method.Exact, cancellation).Value, high = Model.Quantile(0.999, Method.Exact, cancellation).Value;
        return ErrorOver(quantity, Short(low), Short(high), cancellation);

        double Short(double x) => Enumerable.Range(4, 14).Select(digits => double.Parse(x.ToString($"G{digits}", Invariant), Invariant))
            .First(rounded => Math.Abs(rounded - x) <= 1e-3 * (high - low));
    }

    /// <summary>The graphs of a model without symbols.</summary>
    internal ExpansionGraph Fixed(bool compensated, CancellationToken cancellation)
    {
        var highest = Method.Name == "cornish-fisher" ? 60 : 100;
        if (Order > highest)
            throw new InputException($"order {Order} is past the limit of {highest} for compiling {Method.Name}; ask for a lower order");
        var cumulants = Model.NumericCumulants(Order + 2, cancellation);
        if (cumulants[2].Sign <= 0) throw Model.NoVariance();
        if (!double.IsFinite(cumulants[1].ToDouble()) || BigFloat.Sqrt(cumulants[2]).ToDouble() is not (> 1e-280 and < 1e280))
            throw new InputException("the model's mean or standard deviation is out of the range of a double; change the units");
        return ExpansionGraph.Of(cumulants, Order, Model.Lattice, compensated ? Precision.Compensated : Precision.AsNeeded, cancellation);
    }

    private IEnumerable<string> Describe(Quantity quantity, bool log, string variable, SymbolicLattice? lattice)
    {
        var onLattice = lattice is { Span.IsZero: false };
        yield return $"Model: {Model}";
        yield return $"Method: {Method.Name}, order {Order}";
        yield return "Quantity: " + (log ? "the logarithm of " : "") + quantity switch
        {
            Quantity.Cdf => $"the cdf, P(S <= {variable})",
            Quantity.Sf => $"the sf, P(S > {variable})",
            Quantity.Pdf => onLattice ? $"the mass, P(S = {variable})" : $"the density at {variable}",
            Quantity.Quantile => $"the quantile at the level {variable}; NaN outside [0, 1]",
            _ => $"the expected shortfall at the level {variable}; NaN outside [0, 1]",
        };
        if (onLattice && (quantity == Quantity.Pdf || Method.Name == "edgeworth"))
            yield return $"Lattice: offset {lattice!.Offset}, span {lattice.Span}";
        if (Order > 0)
        {
            yield return "Caution: nothing is clipped. Far in a tail a series can " +
                (quantity.TakesLevel() ? "fall as the level rises." : log ? "turn negative, and its logarithm is then NaN." : "turn negative, or pass 1.");
        }
    }
}
