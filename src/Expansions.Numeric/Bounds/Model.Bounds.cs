using Expansions.Symbolic;

namespace Expansions.Numeric;

public abstract partial class Model
{
    /// <summary>The bounds of the cumulant method for a plain, compound or discounted sum, each beside the exact value.</summary>
    /// <param name="at">Points in standard deviations from the mean; a negative one stands for the lower tail.</param>
    /// <param name="options">Constants to use in place of those found from the law.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The model is no such sum, or it breaks a condition of the theorems.</exception>
    public BoundsReport Bounds(IEnumerable<double> at, BoundOptions? options = null, CancellationToken cancellation = default) =>
        new(this, [.. at], options ?? new(), cancellation);
}
