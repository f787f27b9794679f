namespace Expansions.Numeric;

/// <summary>
/// Some of the mass of a tilted law that has only atoms, listed by ascending place. It holds the heaviest part that a given amount of
/// work finds, and never more at a point than the law has, so it can be taken out of the law exactly.
/// </summary>
internal sealed record LargestAtoms(double[] Points, double[] Masses)
{
    private const double Negligible = 1e-17;

    public static LargestAtoms Empty { get; } = new([], []);

    /// <summary>The atoms of the law tilted by e^(tilt·x), from about this many products of two masses.</summary>
    public static LargestAtoms Of(Distribution law, double tilt, double work) => new Search(work).Find(law, tilt);

    /// <summary>The atoms of factor·X + shift.</summary>
    public LargestAtoms Moved(double factor, double shift)
    {
        var moved = new LargestAtoms(Array.ConvertAll(Points, point => factor * point + shift), [.. Masses]);
        if (factor >= 0) return moved;
        Array.Reverse(moved.Points);
        Array.Reverse(moved.Masses);
        return moved;
    }

    private static LargestAtoms Point(double at) => new([at], [1]);

    /// <summary>Sorts atoms in place, and joins those that only rounding parts.</summary>
    private static LargestAtoms Merge(double[] points, double[] masses)
    {
        Array.Sort(points, masses);
        var count = 0;
        for (var i = 0; i < points.Length; i++)
        {
            if (count > 0 && points[i] - points[count - 1] <= 2 * LogValue.Epsilon * Math.Abs(points[i])) masses[count - 1] += masses[i];
            else if (masses[i] > Negligible) (points[count], masses[count++]) = (points[i], masses[i]);
        }

        return new(points[..count], masses[..count]);
    }

    private static LargestAtoms Mix(IEnumerable<(double Weight, LargestAtoms Table)> parts)
    {
        var list = parts.ToList();
        return Merge([.. list.SelectMany(part => part.Table.Points)], [.. list.SelectMany(part => part.Table.Masses.Select(mass => part.Weight * mass))]);
    }

    private sealed class Search(double work)
    {
        private const int LongestSum = 5000;

        public LargestAtoms Find(Distribution law, double tilt)
        {
            if (law.Minimum is { } only && only == law.Maximum) return Point(only.ToDouble());
            var logTotal = law.Cgf(tilt).Real;
            if (TabulatedAtoms.Atoms(law) is var (points, masses))
                return Merge([.. points], [.. points.Select((point, i) => masses[i] * Math.Exp(tilt * point - logTotal))]);
            return law switch
            {
                AffineDistribution affine => Find(affine.Inner, tilt * affine.Factor.ToDouble()).Moved(affine.Factor.ToDouble(), affine.Shift.ToDouble()),
                SumDistribution sum => sum.Terms.Aggregate(Point(0), (total, term) => Convolve(total, Find(term, tilt), 1)),
                MixtureDistribution mixture => Mix(
                    from part in mixture.Components
                    let share = Math.Exp(part.LogWeight + part.Law.Cgf(tilt).Real - logTotal)
                    where share > Negligible
                    orderby share descending
                    select (share, work > 0 ? Find(part.Law, tilt) : Empty)),
                PanjerCount count => RandomSum(count, Point(1), tilt),
                CompoundDistribution compound => RandomSum(compound.Count, Find(compound.Claim, tilt), compound.Claim.Cgf(tilt).Real),
                WeightedDistribution weighted => Weighted(weighted, tilt, logTotal),
                _ => Empty,
            };
        }

        private LargestAtoms RandomSum(PanjerCount count, LargestAtoms claim, double claimCgf)
        {
            var tilted = count.Tilted(claimCgf);
            if (!(tilted.Position(Anchor.Mean) < LongestSum)) return Empty;
            var last = Math.Min(LongestSum, CountMasses.Window(tilted, 0, 40).Last);
            return BySize([.. Enumerable.Range(0, (int)last + 1).Select(n => Math.Exp(tilted.LogMass(n)))], _ => claim);
        }

        private LargestAtoms Weighted(WeightedDistribution law, double tilt, double logTotal)
        {
            if (!(law.Count.Position(Anchor.Mean) < 100)) return Empty;
            var shares = new double[Math.Min(300, CountMasses.Window(law.Count, 0, 60).Last) + 1];
            var logProduct = -logTotal;
            for (var n = 0; n < shares.Length; n++)
            {
                if (n > 0) logProduct += law.Claim.Cgf(tilt * law.Weights[n]).Real;
                shares[n] = Math.Exp(CountMasses.LogMass(law.Count, n) + logProduct);
            }

            return BySize(shares, n => Find(law.Claim, tilt * law.Weights[n]).Moved(law.Weights[n], 0));
        }

        /// <summary>Σ share_n·(claim_1 ∗ … ∗ claim_n).</summary>
        private LargestAtoms BySize(double[] shares, Func<int, LargestAtoms> claim)
        {
            var sum = Point(0);
            List<(double, LargestAtoms)> parts = [(shares[0], sum)];
            for (var n = 1; n < shares.Length && sum.Points.Length > 0 && (work > 0 || n == 1); n++)
            {
                sum = Convolve(sum, claim(n), shares.Skip(n).Max());
                if (shares[n] > Negligible) parts.Add((shares[n], sum));
            }

            return Mix(parts);
        }

        /// <summary>All the products above a threshold, which rises until the work allows them.</summary>
        private LargestAtoms Convolve(LargestAtoms left, LargestAtoms right, double importance)
        {
            if (left.Points.Length > right.Points.Length) (left, right) = (right, left);
            if (left.Points.Length == 0) return Empty;
            if (left.Masses is [1]) return right.Moved(1, left.Points[0]);
            double[] ranked = Array.ConvertAll(right.Masses, mass => -mass), places = [.. right.Points];
            Array.Sort(ranked, places);
            var threshold = Negligible / importance;
            while (Pairs(threshold) > Math.Max(0, work)) threshold *= 2;
            var size = (int)Pairs(threshold);

            // Taking a few of many like atoms out of a law leaves it as rough as it was.
            if (size > 1000 && threshold > Negligible / importance && Pairs(threshold / 16) > 20.0 * size) return Empty;
            double[] points = new double[size], masses = new double[size];
            work -= size + places.Length;
            for (int i = 0, next = 0; i < left.Points.Length; i++)
                for (int j = 0, count = Partners(left.Masses[i], threshold); j < count; j++)
                    (points[next], masses[next++]) = (left.Points[i] + places[j], -left.Masses[i] * ranked[j]);
            return Merge(points, masses);

            long Pairs(double least) => left.Masses.Sum(mass => (long)Partners(mass, least));

            int Partners(double mass, double least) => Array.BinarySearch(ranked, -least / mass) is var index && index < 0 ? ~index : index;
        }
    }
}
