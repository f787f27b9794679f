using Expansions.Symbolic;

namespace Expansions.Codegen;

/// <summary>
/// A run-time number held as the sum of two doubles, for about 31 digits where a recurrence cancels. A sum costs 11
/// operations and a product 4. See Dekker, "A floating-point technique for extending the available precision".
/// </summary>
internal sealed partial record Compensated(Node High, Node Low) : IGraphField<Compensated>
{
    public static Compensated Zero { get; } = Node.Zero;

    public static Compensated One { get; } = Node.One;

    public bool IsZero => High.IsZero && Low.IsZero;

    static int IGraphField<Compensated>.Doubles => 2;

    Node IGraphField<Compensated>.Leading => High;

    /// <summary>The nearest double.</summary>
    public Node Rounded => Node.Add(High, Low);

    /// <summary>The same number, with the nearest double as its high part.</summary>
    public Compensated Normal => Low.IsZero ? this : Normalized(High, Low);

    public static implicit operator Compensated(Node value) => new(value, Node.Zero);

    public static Compensated operator -(Compensated value) => new(-value.High, -value.Low);

    /// <summary>Knuth's two-sum finds what the sum of the high parts lost.</summary>
    public static Compensated operator +(Compensated left, Compensated right)
    {
        if (left.IsZero || right.IsZero) return left.IsZero ? right : left;
        var sum = Node.Add(left.High, right.High);
        var taken = sum - left.High;
        var lost = Node.Add(left.High - (sum - taken), right.High - taken);
        return left.Low.IsZero && right.Low.IsZero ? new(sum, lost) : Normalized(sum, Node.Add(lost, Node.Add(left.Low, right.Low)));
    }

    public static Compensated operator -(Compensated left, Compensated right) => left + -right;

    public static Compensated operator *(Compensated left, Compensated right)
    {
        var product = left.High * right.High;
        var lost = MultipliesExactly(left.High) || MultipliesExactly(right.High) ? Node.Zero : Node.Residual(left.High, right.High, -product);
        return new(product, Node.MultiplyAdd(left.High, right.Low, Node.MultiplyAdd(left.Low, right.High, lost)));
    }

    public static Compensated operator /(Compensated left, Compensated right)
    {
        if (left.IsZero) return Zero;
        var quotient = left.High / right.High;
        var rest = Node.MultiplyAdd(-quotient, right.Low, Node.Add(Node.Residual(-quotient, right.High, left.High), left.Low));
        return new(quotient, rest / right.High);
    }

    public static Compensated Of(Node value) => value;

    public static Compensated From(Rational value) =>
        value.IsInteger && value.Numerator.GetBitLength() <= 53 ? Node.From(value) : From(BigFloat.From(value));

    public static Compensated From(BigFloat value)
    {
        var high = value.ToDouble();
        return new(high, double.IsFinite(high) ? (value - high).ToDouble() : 0);
    }

    public static Compensated Sqrt(Compensated x)
    {
        var root = Node.Sqrt(x.High);
        return new(root, Node.IfLess(0, root, Node.Add(Node.Residual(-root, root, x.High), x.Low) / (root * 2), 0));
    }

    public static Compensated Abs(Compensated x) => IfLess(x.High, 0, -x, x);

    public static Compensated IfLess(Node a, Node b, Compensated then, Compensated otherwise) =>
        new(Node.IfLess(a, b, then.High, otherwise.High), Node.IfLess(a, b, then.Low, otherwise.Low));

    public Compensated Scale(Rational factor) => this * From(factor);

    private static bool MultipliesExactly(Node factor) => factor.IsConstant && (factor.IsZero || double.IsPow2(Math.Abs(factor.Value)));

    private static Compensated Normalized(Node large, Node small)
    {
        var sum = Node.Add(large, small);
        return new(sum, small - (sum - large));
    }
}
