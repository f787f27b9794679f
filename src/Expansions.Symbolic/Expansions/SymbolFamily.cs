using System.Globalization;

namespace Expansions.Symbolic;

/// <summary>A symbol that a kind is derived from. Multiplying each by s^Weight multiplies each coefficient by a power of s.</summary>
internal readonly record struct KindInput(string Name, int Weight);

/// <summary>Numbered symbols, from the number <paramref name="First"/> up. Symbol r has the weight r − <paramref name="Shift"/>.</summary>
internal sealed record SymbolFamily(string Letter, int First, int Shift)
{
    /// <summary>k3, k4, …: the standardized cumulants, graded by the order of the term that first needs them.</summary>
    public static SymbolFamily Standardized { get; } = new("k", 3, 2);

    public string Name(int index) => Letter + index.ToString(CultureInfo.InvariantCulture);

    public bool Has(string name) => name.StartsWith(Letter, StringComparison.Ordinal)
        && int.TryParse(name.AsSpan(Letter.Length), NumberStyles.None, CultureInfo.InvariantCulture, out var index)
        && index >= First && name == Name(index);

    public IEnumerable<KindInput> Inputs(int weight) =>
        Enumerable.Range(First, Math.Max(0, weight + Shift - First + 1)).Select(index => new KindInput(Name(index), index - Shift));

    /// <summary>The values of the symbols through a weight, indexed by their numbers; zero before the first.</summary>
    public T[] Values<T>(IReadOnlyDictionary<string, T> values, int weight)
        where T : IRing<T> => [.. Enumerable.Range(0, weight + Shift + 1).Select(index => index < First ? T.Zero : values[Name(index)])];

    /// <summary>The inverse of <see cref="Values"/>.</summary>
    public Dictionary<string, Formula> Settings(IReadOnlyList<Formula> values) =>
        Enumerable.Range(0, values.Count).Skip(First).ToDictionary(Name, index => values[index]);
}
