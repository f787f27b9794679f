namespace Expansions.Numeric;

/// <summary>Choices for <see cref="Model.Bounds"/>. A constant that is left null is found from the law.</summary>
public sealed record BoundOptions
{
    /// <summary>K of the Bernstein-type condition on the claims' moments.</summary>
    public double? K { get; init; }

    /// <summary>γ of that condition, for a discounted sum: 0 in the Cramér zone, positive in a Linnik zone.</summary>
    public double? Gamma { get; init; }

    /// <summary>K₁ of the condition on the count's cumulants, for a discounted sum.</summary>
    public double? K1 { get; init; }

    /// <summary>K₂ of the condition on the count's cumulants, for a random sum.</summary>
    public double? K2 { get; init; }

    /// <summary>q of that condition; 0 if null.</summary>
    public double? Q { get; init; }

    /// <summary>The moment m of the nonuniform Berry–Esseen estimate; the best at each point if null.</summary>
    public int? Moment { get; init; }

    /// <summary>The highest cumulant and coefficient whose bound is listed.</summary>
    public int Order { get; init; } = 6;
}
