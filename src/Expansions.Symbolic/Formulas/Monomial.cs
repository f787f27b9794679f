namespace Expansions.Symbolic;

internal readonly record struct Power(Atom Atom, Rational Exponent);

/// <summary>A product of atoms to non-zero rational powers. Ordered lexicographically, an order that products keep.</summary>
internal sealed class Monomial : IEquatable<Monomial>, IComparable<Monomial>
{
    private readonly Power[] powers;
    private readonly int hash;

    private Monomial(Power[] powers)
    {
        this.powers = powers;
        foreach (var (atom, exponent) in powers) hash = (hash * -1521134295) + atom.GetHashCode() + (exponent.GetHashCode() * 31);
    }

    public static Monomial One { get; } = new([]);

    /// <summary>In the order of their atoms.</summary>
    public IReadOnlyList<Power> Powers => powers;

    public bool IsOne => powers.Length == 0;

    public Rational this[Atom atom]
    {
        get
        {
            foreach (var power in powers)
                if (power.Atom.Equals(atom)) return power.Exponent;
            return Rational.Zero;
        }
    }

    public static Monomial operator *(Monomial left, Monomial right) =>
        left.IsOne ? right : right.IsOne ? left : Merge(left, right, static (a, b) => a + b);

    public static Monomial operator /(Monomial left, Monomial right) => right.IsOne ? left : Merge(left, right, static (a, b) => a - b);

    public static Monomial Of(Atom atom, Rational exponent) => exponent.IsZero ? One : new([new(atom, exponent)]);

    /// <summary>From powers of distinct atoms, in any order.</summary>
    public static Monomial Of(IEnumerable<Power> powers) => new([.. powers.Where(p => !p.Exponent.IsZero).OrderBy(p => p.Atom)]);

    /// <summary>Each atom to the lesser of its two exponents.</summary>
    public static Monomial Gcd(Monomial left, Monomial right) => Merge(left, right, static (a, b) => a < b ? a : b);

    public Monomial Where(Func<Power, bool> keep) => new([.. powers.Where(keep)]);

    public bool Equals(Monomial? other) => hash == other?.hash && powers.AsSpan().SequenceEqual(other.powers);

    public override bool Equals(object? obj) => Equals(obj as Monomial);

    public override int GetHashCode() => hash;

    public int CompareTo(Monomial? other)
    {
        Power[] a = powers, b = other!.powers;
        for (var i = 0; i < a.Length || i < b.Length; i++)
        {
            var first = i == a.Length ? 1 : i == b.Length ? -1 : a[i].Atom.CompareTo(b[i].Atom);
            var order = first < 0 ? a[i].Exponent.Sign : first > 0 ? -b[i].Exponent.Sign : a[i].Exponent.CompareTo(b[i].Exponent);
            if (order != 0) return order;
        }

        return 0;
    }

    private static Monomial Merge(Monomial left, Monomial right, Func<Rational, Rational, Rational> combine)
    {
        Power[] a = left.powers, b = right.powers, merged = new Power[a.Length + b.Length];
        int i = 0, j = 0, count = 0;
        while (i < a.Length || j < b.Length)
        {
            var first = i == a.Length ? 1 : j == b.Length ? -1 : a[i].Atom.CompareTo(b[j].Atom);
            var atom = first <= 0 ? a[i].Atom : b[j].Atom;
            var exponent = combine(first <= 0 ? a[i++].Exponent : Rational.Zero, first >= 0 ? b[j++].Exponent : Rational.Zero);
            if (!exponent.IsZero) merged[count++] = new(atom, exponent);
        }

        return new(count == merged.Length ? merged : merged[..count]);
    }
}
