using System.Globalization;

namespace Expansions.Codegen;

/// <summary>How a language spells numbers, operations and statements. Arithmetic is infix in all of them.</summary>
internal sealed record Notation
{
    public required Func<double, string> Number { get; init; }

    /// <summary>A pattern over {0} to {3} that needs no brackets round it; null for arithmetic that is written infix.</summary>
    public required Func<Operation, string?> Call { get; init; }

    /// <summary>The statement that gives the name {0} the value {1}.</summary>
    public required string Assignment { get; init; }

    /// <summary>
    /// The test of {0} &lt; {1} that guards a rare arm in braces, the statement that starts its result, and the one that
    /// replaces it. Null for a language of whole arrays, which computes both arms and reuses names to free its memory.
    /// </summary>
    public (string Test, string Start, string Replace)? Branch { get; init; }

    /// <summary>Whether a value holds several points, some of which may not take a rare arm.</summary>
    public bool HasLanes { get; init; }

    /// <summary>Whether an opening brace has a line of its own.</summary>
    public bool BraceBelow { get; init; }

    /// <summary>The shortest decimal that reads back as the same double, never in the form of an integer.</summary>
    public static string Decimal(double value, string infinity, string nan)
    {
        if (!double.IsFinite(value)) return double.IsNaN(value) ? nan : value > 0 ? infinity : "-" + infinity;
        var text = value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');
        return text.AsSpan().ContainsAny('.', 'e') ? text : text + ".0";
    }

    public static string Fill(string pattern, params object[] parts) => string.Format(CultureInfo.InvariantCulture, pattern, parts);

    /// <summary>An operation on operands that are already written, with no more brackets than keep its order of rounding.</summary>
    public Phrase Apply(Operation operation, Phrase[] operands)
    {
        if (Call(operation) is { } pattern) return new(Fill(pattern, [.. operands.Select(operand => operand.Text)]), Binding.Atom);
        return operation switch
        {
            Operation.Negate => new("-" + operands[0].Within(Binding.Atom), Binding.Sign),
            Operation.Add => Sum(operands[0], operands[1]),
            Operation.Subtract => new($"{operands[0].Text} - {operands[1].Within(Binding.Product)}", Binding.Sum),
            Operation.Multiply or Operation.Divide => Product(operands[0], operation == Operation.Divide ? '/' : '*', operands[1]),
            _ => Sum(Product(operands[0], '*', operands[1]), operands[2]),
        };
    }

    public Phrase Constant(double value)
    {
        var text = Number(value);
        return new(text, text[0] == '-' ? Binding.Sign : Binding.Atom);
    }

    private static Phrase Sum(Phrase left, Phrase right) =>
        new(right.Binding == Binding.Sign ? $"{left.Text} - {right.Text[1..]}" : $"{left.Text} + {right.Within(Binding.Product)}", Binding.Sum);

    private static Phrase Product(Phrase left, char sign, Phrase right) =>
        new($"{left.Within(Binding.Product)} {sign} {right.Within(Binding.Sign)}", Binding.Product);
}

/// <summary>How tightly an expression holds together.</summary>
internal enum Binding
{
    Sum,
    Product,
    Sign,
    Atom,
}

/// <summary>The text of an expression.</summary>
internal sealed record Phrase(string Text, Binding Binding = Binding.Atom)
{
    public string Within(Binding least) => Binding >= least ? Text : $"({Text})";
}
