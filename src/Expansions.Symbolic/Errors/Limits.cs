namespace Expansions.Symbolic;

/// <summary>The sizes past which input is refused, so that no text can exhaust time, memory or the stack.</summary>
internal static class Limits
{
    /// <summary>The highest order of any series.</summary>
    public const int Order = 1000;

    /// <summary>The deepest nesting of brackets, calls, signs and powers.</summary>
    public const int Nesting = 100;

    /// <summary>The largest numerator or denominator of an exponent.</summary>
    public const int Exponent = 100_000;

    /// <summary>The longest exact number that a power or a literal may give, in bits.</summary>
    public const int NumberBits = 250_000;

    /// <summary>The most terms that one formula may have when multiplied out.</summary>
    public const int FormulaTerms = 500_000;

    /// <summary>The most products of two terms that one multiplication may take; long coefficients count for more.</summary>
    public const int ProductWork = 3_000_000;

    /// <summary>The most such products, in all, that the cumulants of a model may take.</summary>
    public const int TotalWork = 30_000_000;

    /// <summary>The largest model or claims file, in bytes.</summary>
    public const int SourceBytes = 4 << 20;

    /// <summary>The largest data file, in bytes.</summary>
    public const int DataBytes = 512 << 20;
}
