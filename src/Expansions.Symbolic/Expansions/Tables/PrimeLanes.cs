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

    private const int Lanes = 4;
    private readonly Vector256<double>[] primes, reciprocals, cofactorInverses;
    private readonly Vector256<double>[][] inverses;

    // M/p for each prime, then their product M, in 32-bit limbs.
    private readonly long[][] cofactors;
    private readonly long[] modulus;

    /// <summary>Enough primes for integers below 2^<paramref name="bits"/> in size, and for dividing by 1 through <paramref name="divisors"/>.</summary>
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

        Vector256<double>[] Vectors(Func<int, double> ofPrime) => [.. chosen.Chunk(Lanes).Select(four => Vector256.Create([.. four.Select(ofPrime)]))];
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

    /// <summary>Adds the product of two polynomials to a third, in each of the vectors, which lie one polynomial after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyAdd(Span<Vector256<double>> sum, ReadOnlySpan<Vector256<double>> left, ReadOnlySpan<Vector256<double>> right)
    {
        int width = Width, sumLength = sum.Length / width, leftLength = left.Length / width, rightLength = right.Length / width;

        // This one check stands for every index below.
        ArgumentOutOfRangeException.ThrowIfGreaterThan(leftLength + rightLength - 1, sumLength);
        for (var v = 0; v < width; v++)
        {
            ref var a = ref Unsafe.Add(ref MemoryMarshal.GetReference(left), v * leftLength);
            ref var b = ref Unsafe.Add(ref MemoryMarshal.GetReference(right), v * rightLength);
            var i = 0;
            for (; i + 1 < leftLength; i += 2)
            {
                ref var target = ref Unsafe.Add(ref MemoryMarshal.GetReference(sum), (v * sumLength) + i);
                Vector256<double> first = Unsafe.Add(ref a, i), second = Unsafe.Add(ref a, i + 1), carried = default;
                for (nint k = 0; k < rightLength; k++)
                {
                    var factor = Unsafe.Add(ref b, k);
                    Unsafe.Add(ref target, k) += Vector256.MultiplyAddEstimate(first, factor, carried);
                    carried = second * factor;
                }

                Unsafe.Add(ref target, rightLength) += carried;
            }

            if (i == leftLength) continue;
            ref var last = ref Unsafe.Add(ref MemoryMarshal.GetReference(sum), (v * sumLength) + i);
            var odd = Unsafe.Add(ref a, i);
            for (nint k = 0; k < rightLength; k++)
                Unsafe.Add(ref last, k) = Vector256.MultiplyAddEstimate(odd, Unsafe.Add(ref b, k), Unsafe.Add(ref last, k));
        }
    }

    /// <summary>Reduces a polynomial in each of its vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(Span<Vector256<double>> polynomial)
    {
        var length = polynomial.Length / Width;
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
