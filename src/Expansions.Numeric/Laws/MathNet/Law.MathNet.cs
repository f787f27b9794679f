using Expansions.Symbolic;
using MathNetLaws = MathNet.Numerics.Distributions;

namespace Expansions.Numeric;

public static partial class Law
{
    /// <summary>The most values that a discrete Math.NET distribution without a counterpart may have.</summary>
    private const int MostValues = 100_000;

    /// <summary>
    /// The model with the same law as a Math.NET distribution. Math.NET's conventions are kept: its Pareto starts at its scale, and
    /// its Geometric at 1.
    /// </summary>
    /// <exception cref="InputException">The distribution has no counterpart, or a parameter is not finite.</exception>
    public static Model From(MathNetLaws.IUnivariateDistribution distribution) => distribution switch
    {
        null => throw new ArgumentNullException(nameof(distribution)),
        ModelAdapter adapter => adapter.Model,
        MathNetLaws.Normal law => law.StdDev == 0 ? Model.Constant(law.Mean) : Normal(law.Mean, law.StdDev),
        MathNetLaws.Exponential law => Exponential(law.Rate),
        MathNetLaws.Gamma law => Gamma(law.Shape, law.Rate),
        MathNetLaws.Erlang law => Gamma(law.Shape, law.Rate),
        MathNetLaws.ChiSquared law => ChiSquare(law.DegreesOfFreedom),
        MathNetLaws.ContinuousUniform law =>
            law.LowerBound == law.UpperBound ? Model.Constant(law.LowerBound) : Uniform(law.LowerBound, law.UpperBound),
        MathNetLaws.Laplace law => Laplace(law.Location, law.Scale),
        MathNetLaws.InverseGaussian law => InverseGaussian(law.Mu, law.Lambda),
        MathNetLaws.LogNormal law => Lognormal(law.Mu, law.Sigma),
        MathNetLaws.Weibull law => Weibull(law.Shape, law.Scale),
        MathNetLaws.Rayleigh law => Weibull(2, Formula.Sqrt(2) * law.Scale),
        MathNetLaws.Pareto law => ParetoWithMinimum(law.Shape, law.Scale),
        MathNetLaws.Bernoulli law => Bernoulli(law.P),
        MathNetLaws.Binomial law => Binomial(law.N, law.P),
        MathNetLaws.Poisson law => Poisson(law.Lambda),
        MathNetLaws.NegativeBinomial law => NegativeBinomial(law.R, law.P),
        MathNetLaws.Geometric law => Geometric(law.P) + 1,
        MathNetLaws.IDiscreteDistribution law when (long)law.Maximum - law.Minimum < MostValues => Tabulate(law),
        _ => throw new InputException(
            $"Math.NET's {distribution.GetType().Name} has no counterpart here; give its moments to Model.FromMoments, or values drawn from it to Model.Sample"),
    };

    /// <summary>Rounded masses do not add up to exactly 1, so they are taken as proportions.</summary>
    private static Model Tabulate(MathNetLaws.IDiscreteDistribution law)
    {
        var masses = Enumerable.Range(law.Minimum, law.Maximum - law.Minimum + 1).Select(k => (Value: k, Mass: law.Probability(k))).ToList();
        if (!masses.TrueForAll(atom => atom.Mass >= 0) || !(Math.Abs(masses.Sum(atom => atom.Mass) - 1) < 1e-9))
            throw new InputException(
                $"the masses that Math.NET's {law.GetType().Name} gives do not add up to 1; give them to Model.Discrete yourself");
        var exact = masses.Where(atom => atom.Mass > 0).Select(atom => (atom.Value, Mass: Rational.FromDouble(atom.Mass))).ToList();
        var total = Ring.Sum(exact.Select(atom => atom.Mass));
        return Model.Discrete(exact.Select(atom => ((Formula)atom.Value, (Formula)(atom.Mass / total))));
    }
}
