using System.Numerics;
using System.Runtime.Intrinsics;
using CsCheck;

namespace Expansions.Symbolic.Tests;

public sealed class TableTests
{
    [Fact]
    public void PartitionsAreCountedAsMacMahonDid()
    {
        var partitions = new Partitions(200, _ => true);
        Assert.Equal(3_972_999_029_388, partitions.Count(200));
        Assert.Equal(partitions.Of(12).Sum(entry => Partitions.Length(entry.Parts)), partitions.TotalLength(12));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void SplitsAreEveryWayToDealTheParts(int forbidden)
    {
        var partitions = new Partitions(12, size => size != forbidden);
        static IEnumerable<int> Sizes(Part[] parts) => parts.SelectMany(part => Enumerable.Repeat(part.Size, part.Count));
        var splits = new List<Split>();
        foreach (var (_, parts) in partitions.Of(12))
        {
            partitions.Splits(parts, splits);
            Assert.Equal(parts.Aggregate(1, (ways, part) => ways * (part.Count + 1)) - 2, splits.Distinct().Count());
            foreach (var (weight, left, right) in splits)
                Assert.Equal(Sizes(parts), Sizes([.. partitions.At(weight, left), .. partitions.At(12 - weight, right)]).OrderDescending());
        }
    }

    [Fact]
    public void ResiduesGiveBackAnyIntegerWithinTheBound() => Seeded.For(Gen.Int[-32768, 32767].Array[1, 30], digits =>
    {
        var lanes = new PrimeLanes(16 * digits.Length, 1);
        Vector256<double>[] residues = [.. Enumerable.Range(0, lanes.Width).Select(v =>
            digits.Aggregate(Vector256<double>.Zero, (sum, digit) => lanes.Reduce((sum * 65536) + Vector256.Create((double)digit), v)))];
        Assert.Equal(
            digits.Aggregate(BigInteger.Zero, (sum, digit) => (sum << 16) + digit),
            lanes.Reconstruct(residues, 1, Array.ConvertAll(residues, _ => Vector256<double>.One)));
    }, count: 50);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheBoundHoldsAndWastesFewBits(bool inverse)
    {
        var table = QuantileTable.Derive(new(SymbolFamily.Standardized, 20, new(new Dictionary<string, Formula>())), 20, inverse, _ => { });
        for (var order = 1; order <= 20; order++)
        {
            var largest = table[order].SelectMany(polynomial => polynomial.Numerators).Max(BigInteger.Abs);
            Assert.InRange(QuantileBound.Bits(order, inverse, _ => { }) - BigInteger.Log(largest, 2), 0, 3 * order);
        }
    }
}
