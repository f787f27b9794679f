using System.Numerics;

namespace Expansions.Symbolic;

/// <summary>The monomials in a family of symbols, one for each partition. A symbol that is set to zero is in none of them.</summary>
internal sealed class CumulantMonomials
{
    private readonly Atom[] atoms;
    private readonly BigInteger[] factorials;
    private readonly int shift;

    /// <summary>The monomials through a weight, in which a part of size p stands for the symbol numbered p + shift.</summary>
    public CumulantMonomials(SymbolFamily family, int weight, Settings settings)
    {
        shift = family.Shift;
        atoms = [.. Enumerable.Range(shift, weight + 1).Select(index => new SymbolAtom(family.Name(index)))];
        factorials = new BigInteger[weight + shift + 2];
        for (var i = 0; i < factorials.Length; i++) factorials[i] = i == 0 ? 1 : factorials[i - 1] * i;
        Partitions = new(weight, size => size + shift >= family.First && !settings.IsZero(family.Name(size + shift)));
    }

    public Partitions Partitions { get; }

    public Monomial Monomial(Part[] partition) =>
        Symbolic.Monomial.Of(Array.ConvertAll(partition, part => new Power(atoms[part.Size], part.Count)));

    /// <summary>Π ((r − less)!)^m·m!, where symbol r occurs m times: the denominator that exp Σ k_r/(r − less)! gives the monomial.</summary>
    public BigInteger Denominator(Part[] partition, int less = 0)
    {
        var product = BigInteger.One;
        foreach (var (size, count) in partition)
            product *= BigInteger.Pow(factorials[size + shift - less], count) * factorials[count];
        return product;
    }

    /// <summary>One group for each monomial of a weight, from its partition and its number of factors.</summary>
    public IEnumerable<TermGroup> Groups(int weight, Func<Part[], int, RationalPolynomial> polynomial) =>
        Partitions.Of(weight).Select(entry => new TermGroup(Monomial(entry.Parts), polynomial(entry.Parts, Partitions.Length(entry.Parts))));
}
