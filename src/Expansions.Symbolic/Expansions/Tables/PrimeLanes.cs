using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Expansions.Symbolic;

/// <summary>
/// Exact arithmetic modulo primes below 2²⁴, four to a vector of doubles, and the Chinese remainder theorem that gives integers
/// back. A reduced residue is at most 2²³ + 2 in size, so <see cref="ProductsPerSum"/> products add up below 2⁵³ without rounding.
/// </summary>
internal sealed class PrimeLanes
{
    public const int ProductsPerSum = 120;

    /// <summary>The room that a sum of products needs past its end.</summary>
    public const int Overrun = 3;

    private const int Lanes = 4;
    private readonly Vector256<double>[] primes, reciprocals, cofactorInverses;
    private readonly Vector256<double>[][] inverses;

    // M/p for each prime, then their product M, in 32-bit limbs.
    private readonly long[][] cofactors;
    private readonly long[] modulus;

    /// <summary>
    /// Enough primes for integers below 2^<paramref name="bits"/> in size, and for dividing by 1 through <paramref name="divisors"/>.
    /// </summary>
    public PrimeLanes(double bits, int divisors)
    {
        var chosen = new List<int>();
        var product = BigInteger.One;

        // Two spare bits keep x/M within 1/4 of zero, which Reconstruct relies on.
        for (var candidate = (1 << 24) - 1; chosen.Count % Lanes != 0 || product.GetBitLength() - 1 < bits + 2; candidate -= 2)
        {
            if (!IsPrime(candidate)) continue;
            chosen.Add(candidate);
            product *= candidate;
        }

        Vector256<double>[] Vectors(Func<int, double> ofPrime) =>
            [.. chosen.Chunk(Lanes).Select(four => Vector256.Create([.. four.Select(ofPrime)]))];
        var limbs = (int)(product.GetBitLength() / 32) + 1;
        long[] Limbs(BigInteger value) => [.. Enumerable.Range(0, limbs).Select(i => (long)((value >> (32 * i)) & uint.MaxValue))];
        primes = Vectors(p => p);
        reciprocals = Vectors(p => 1.0 / p);
        cofactorInverses = Vectors(p => Inverse((long)(product / p % p), p));
        inverses = [.. Enumerable.Range(0, divisors + 1).Select(n => Vectors(p => Inverse(n, p)))];
        cofactors = [.. chosen.Select(p => Limbs(product / p))];
        modulus = Limbs(product);
    }

    /// <summary>How many vectors hold one number.</summary>
    public int Width => primes.Length;

    /// <summary>The residue nearest zero, in vector <paramref name="v"/> of a number. Every step is exact, fused or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Reduce(Vector256<double> x, int v) => x - (Vector256.Round(x * reciprocals[v]) * primes[v]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Divide(Vector256<double> x, int divisor, int v) => Reduce(Reduce(x, v) * inverses[divisor][v], v);

    /// <summary>
    /// The integer whose vector v is residues[v·stride]·factor[v]. With y = residue/(M/p) mod p, it is Σ y·M/p − M·round(Σ y/p).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BigInteger Reconstruct(ReadOnlySpan<Vector256<double>> residues, int stride, ReadOnlySpan<Vector256<double>> factor)
    {
        Span<long> sum = stackalloc long[modulus.Length];
        var turns = Vector256<double>.Zero;
        for (var v = 0; v < Width; v++)
        {
            var y = Reduce(Reduce(residues[v * stride] * factor[v], v) * cofactorInverses[v], v);
            turns += y * reciprocals[v];
            for (var lane = 0; lane < Lanes; lane++)
            {
                var (digit, cofactor) = (double.ConvertToIntegerNative<long>(y[lane]), cofactors[(v * Lanes) + lane]);
                for (var i = 0; i < sum.Length; i++) sum[i] += digit * cofactor[i];
            }
        }

        var (wraps, carry) = ((long)Math.Round(Vector256.Sum(turns)), 0L);
        Span<byte> bytes = stackalloc byte[sizeof(uint) * sum.Length];
        for (var i = 0; i < sum.Length; i++, carry >>= 32)
        {
            carry += sum[i] - (wraps * modulus[i]);
            BinaryPrimitives.WriteUInt32LittleEndian(bytes[(sizeof(uint) * i)..], (uint)carry);
        }

        return new(bytes);
    }

    /// <summary>
    /// Adds the product of two polynomials to a third, in each of the vectors, which lie one polynomial after another. The left
    /// factor, best the shorter, is held in registers four coefficients at a time; so zeros are added to <see cref="Overrun"/> more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MultiplyAdd(Span<Vector256<double>> sum, int sumLength, ReadOnlySpan<Vector256<double>> left, int leftLength,
        ReadOnlySpan<Vector256<double>> right, int rightLength)
    {
        // These checks stand for every index below.
        var width = Width;
        ref var target = ref MemoryMarshal.GetReference(sum[..(((width - 1) * sumLength) + leftLength + rightLength - 1 + Overrun)]);
        ref var a = ref MemoryMarshal.GetReference(left[..(width * leftLength)]);
        ref var b = ref MemoryMarshal.GetReference(right[..(width * rightLength)]);
        for (var i = 0; i < leftLength; i += 4)
        {
            for (var v = 0; v < width; v++)
            {
                ref var block = ref Unsafe.Add(ref a, (v * leftLength) + i);
                ref var factors = ref Unsafe.Add(ref b, v * rightLength);
                ref var sums = ref Unsafe.Add(ref target, (v * sumLength) + i);
                Vector256<double> a0 = block, a1 = default, a2 = default, a3 = default, carry1 = default, carry2 = default, carry3 = default;
                if (i + 1 < leftLength) a1 = Unsafe.Add(ref block, 1);
                if (i + 2 < leftLength) a2 = Unsafe.Add(ref block, 2);
                if (i + 3 < leftLength) a3 = Unsafe.Add(ref block, 3);
                for (nint k = 0; k < rightLength; k++, sums = ref Unsafe.Add(ref sums, 1))
                {
                    var factor = Unsafe.Add(ref factors, k);
                    sums += Vector256.MultiplyAddEstimate(a0, factor, carry1);
                    carry1 = Vector256.MultiplyAddEstimate(a1, factor, carry2);
                    carry2 = Vector256.MultiplyAddEstimate(a2, factor, carry3);
                    carry3 = a3 * factor;
                }

                sums += carry1;
                Unsafe.Add(ref sums, 1) += carry2;
                Unsafe.Add(ref sums, 2) += carry3;
            }
        }
    }

    /// <summary>Reduces a polynomial in each of its vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(Span<Vector256<double>> polynomial, int length)
    {
        for (var v = 0; v < Width; v++)
            foreach (ref var x in polynomial.Slice(v * length, length)) x = Reduce(x, v);
    }

    private static bool IsPrime(int odd)
    {
        for (var divisor = 3; divisor * divisor <= odd; divisor += 2)
            if (odd % divisor == 0) return false;
        return true;
    }

    /// <summary>Fermat's n^(p−2), nearest zero.</summary>
    private static double Inverse(long n, int prime)
    {
        var inverse = (int)BigInteger.ModPow(n, prime - 2, prime);
        return inverse > prime / 2 ? inverse - prime : inverse;
    }
}
