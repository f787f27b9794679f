using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>How far to carry a series.</summary>
/// <param name="Order">The last order to give.</param>
/// <param name="IsFixed">Whether the user named that order, so that falling short of it is an error.</param>
/// <param name="Depth">The last order to derive: for numbers two more, to estimate the error.</param>
internal readonly record struct SeriesRequest(int Order, bool IsFixed, int Depth)
{
    public const int HighestOrder = 60;

    /// <summary>The first power of t that is not needed: a hair past that of <see cref="Depth"/>.</summary>
    public Rational Precision => new Rational(Depth, 2) + new Rational(1, 1024);

    /// <summary>The request for an order. Without one it is 4 for numbers, and 2 for formulas.</summary>
    public static SeriesRequest For(int? order, bool hasSymbols)
    {
        if (order is < 0 or > HighestOrder)
            throw new InputException($"the order is {order}; a series in the size takes one from 0 to {HighestOrder}");
        var last = order ?? (hasSymbols ? 2 : 4);
        return new(last, order is not null, hasSymbols ? last : last + SizeSeries.SpareOrders);
    }

    public static SeriesAlgebra<Formula> Formulas(CancellationToken cancellation) => new(Formula.Symbol, cancellation);

    public static SeriesAlgebra<Rounded> Numbers(CancellationToken cancellation) =>
        new(name => throw new InputException($"{name} has no value; give it one"), cancellation);
}
