"""Writes true values for heavy tails and limits, by methods that share nothing with the library.

    python3 scripts/heavy_reference.py > tests/Expansions.Numeric.Tests/Grid/heavy.tsv

It needs mpmath and NumPy. The columns are the model, the quantity, the point, the value and a bound on its own error.
"""
import mpmath as mp
import numpy as np

mp.mp.dps = 45


def row(model, quantity, at, value, error=0):
    print(model, quantity, at, mp.nstr(value, 17), mp.nstr(error + abs(value) * 1e-16, 2), sep="\t", flush=True)


# Laplace transforms E exp(-sX), for Re s > 0.
def pareto(shape, scale):
    shape = mp.mpf(shape)
    return lambda s: shape * mp.exp(s * scale) * mp.expint(shape + 1, s * scale)


def weibull_half(s):
    root = 1 / (2 * mp.sqrt(s))
    return mp.sqrt(mp.pi) * root * mp.exp(root * root) * mp.erfc(root)


def lognormal(sigma):
    """The trapezoidal rule in log x, on the line where s·x is real."""
    step = mp.mpf(1) / (8 * max(1, sigma))
    nodes = [(u, mp.exp(sigma * u)) for u in (j * step for j in range(int(-13 / step), int(13 / step)))]

    def transform(s):
        turn, size = 1j * mp.arg(s) / sigma, abs(s)
        return step * mp.fsum(mp.exp(-size * x - (u - turn) ** 2 / 2) for u, x in nodes if size * x < 120) / mp.sqrt(2 * mp.pi)

    return transform


def poisson(mean, claim):
    return lambda s: mp.exp(mp.mpf(mean) * (claim(s) - 1))


def negbinomial(size, prob, claim):
    return lambda s: (mp.mpf(prob) / (1 - (1 - mp.mpf(prob)) * claim(s))) ** size


def weighted(mean, claim, weight, last):
    def transform(s):
        total = term = mp.mpf(1)
        for i in range(1, last):
            term *= mp.mpf(mean) / i * claim(weight(i) * s)
            total += term
        return total * mp.exp(-mean)

    return transform


def discounted(mean, claim, delta, horizon):
    nodes = mp.calculus.quadrature.GaussLegendre(mp.mp).calc_nodes(4, 150)
    return lambda s: mp.exp(mean * horizon / 2 * mp.fsum(w * (claim(s * mp.exp(-delta * horizon * (1 + t) / 2)) - 1) for t, w in nodes))


def laplace(model, transform, points, mean=None, origin=0, terms=40):
    """Abate and Whitt's Euler summation of the Bromwich integral, for the law less an origin that it hardly ever falls below."""
    for x in points:
        t, damping, averaged = mp.mpf(x) - origin, 62, 36
        nodes = [(damping + 2j * mp.pi * k) / (2 * t) for k in range(terms + averaged + 1)]
        values = [transform(s) * mp.exp(s * origin) for s in nodes]

        def invert(kernel):
            sums = np.cumsum([(-1) ** k * kernel(s, v).real / (2 if k == 0 else 1) for k, (s, v) in enumerate(zip(nodes, values))])
            near, far = (mp.fsum(mp.binomial(averaged, j) * sums[n + j] for j in range(averaged + 1)) for n in (terms - 3, terms))
            scale = mp.exp(damping / 2) / t / 2**averaged
            return far * scale, 10 * abs(far - near) * scale + 1e-26

        (below, _), (above, _) = tails = invert(lambda s, v: v / s), invert(lambda s, v: (1 - v) / s)
        row(model, "cdf" if below < above else "sf", x, *tails[0 if below < above else 1])
        row(model, "pdf", x, *(density := invert(lambda s, v: v)))
        if 1e-9 < above < 0.5:
            # The level is rounded to a double, and the quantile moved to match.
            level = repr(float(1 - above))
            tail = 1 - mp.mpf(level)
            quantile = x + (above - tail) / density[0]
            row(model, "quantile", level, quantile, tails[1][1] / density[0] + 1e-14 * x)
            if mean is not None:
                excess, error = invert(lambda s, v: (mean - origin - (1 - v) / s) / s)
                row(model, "es", level, x + excess / tail, error / tail + 1e-14 * x)


def convolution(model, density, survival, other, breaks, points):
    """P(X + Y > x) and the density, by quadrature over Y."""
    for x in points:
        cuts = breaks(mp.mpf(x))
        for quantity, function in (("sf", survival), ("pdf", density)):
            with mp.workdps(22):
                scale = function(mp.mpf(abs(x) + 1))
                value, error = mp.quad(lambda y: function(x - y) * other(y) / scale, cuts, error=True)
            row(model, quantity, x, value * scale, 10 * error * scale)


def on_grid(model, outer, limited_mean, points, step, size):
    """The tilted FFT of claims on a mean-preserving grid, extrapolated over three steps. The points lie between kinks, on the grid."""
    levels = []
    for k in range(4):
        h, n = step / 2**k, size * 2**k
        cells = np.diff(limited_mean(np.arange(n + 1) * h)) / h
        tilt = np.exp(-30 * np.arange(n) / n)
        masses = np.fft.irfft(outer(np.fft.rfft(np.append(1 - cells[0], -np.diff(cells)) * tilt))) / tilt
        levels.append([1 - np.sum(masses[:i]) - masses[i] / 2 for i in (round(x / h) for x in points)])
    for power in (4, 16):
        levels = (power * np.array(levels[1:]) - np.array(levels[:-1])) / (power - 1)
    for x, coarse, fine in zip(points, *levels):
        row(model, "sf", x, mp.mpf(fine), 2 * abs(fine - coarse) + 3e-13)


def main():
    for count in ("0.001", "1", "30"):
        for shape, points in (("0.3", (0.5, 1e9, 1e30)), ("1", (20, 1e6)), ("1.05", (5e4,)), ("2.5", (0.01, 900, 1e8))):
            mean = mp.mpf(count) * 10 / (mp.mpf(shape) - 1) if float(shape) > 1 else None
            laplace(f"compound(poisson({count}), pareto({shape}, 10))", poisson(count, pareto(shape, 10)), points, mean)
    laplace("compound(poisson(1e9), pareto(2.5, 3))", poisson(1e9, pareto("2.5", 3)), (1999700000, 2000500000, 2003000000), 2e9, 1998000000, 90)
    laplace("compound(poisson(1e9), pareto(1.5, 1))", poisson(1e9, pareto("1.5", 1)), (1997000000, 2100000000), 2e9, 1980000000, 160)
    laplace("compound(poisson(1e6), weibull(0.5, 1))", poisson(1e6, weibull_half), (1990000, 2015000, 2035000), 2e6, 1920000, 90)
    laplace("compound(poisson(100), lognormal(0, 2))", poisson(100, lognormal(2)), (150, 6000, 1e7), 100 * mp.exp(2))
    laplace("compound(poisson(3), lognormal(0, 4))", poisson(3, lognormal(4)), (1e6,), 3 * mp.exp(8))
    laplace("compound(poisson(10), lognormal(0, 0.5))", poisson(10, lognormal(0.5)), (25, 100), 10 * mp.exp(0.125), terms=110)
    laplace("compound(geometric(0.01), weibull(0.5, 1))", negbinomial(1, "0.01", weibull_half), (3, 1400, 8000), 198)
    laplace("compound(negbinomial(2.5, 0.1), pareto(3, 10))", negbinomial(2.5, "0.1", pareto(3, 10)), (600, 3000, 1e6), 112.5)
    laplace("compound(binomial(20, 0.3), weibull(0.5, 1))", lambda s: (7 + 3 * weibull_half(s)) ** 20 / 10**20, (100, 1500), 12)
    laplace("mean(50, pareto(1.5, 1))", lambda s: pareto("1.5", 1)(s / 50) ** 50, (0.6, 30), 2)
    laplace("sum(2.5, pareto(2, 1))", lambda s: pareto(2, 1)(s) ** 2.5, (0.001, 60), 2.5)
    laplace("pareto(3, 10) + gamma(4, 0.1)", lambda s: pareto(3, 10)(s) / (1 + 10 * s) ** 4, (1, 200, 5000), 45)
    laplace("compound(poisson(8), mixture(0.9: exponential(1), 0.1: pareto(2, 10)))",
            poisson(8, lambda s: (9 / (1 + s) + pareto(2, 10)(s)) / 10), (2, 300, 1e6), mp.mpf("15.2"))
    laplace("compound(poisson(4), compound(geometric(0.2), weibull(0.5, 1)))", poisson(4, negbinomial(1, "0.2", weibull_half)), (200, 1200), 32)
    laplace("weighted(poisson(3), weibull(0.5, 1), weights=[1, 2, 5])", weighted(3, weibull_half, lambda i: (5, 1, 2)[i % 3], 40), (300, 5000))
    laplace("weighted(poisson(3), weibull(0.5, 1), weights=1+1/i)", weighted(3, weibull_half, lambda i: 1 + mp.mpf(1) / i, 40), (120, 2000))
    laplace("discounted(poisson(2), weibull(0.5, 1), delta=0.125, horizon=8)", discounted(2, weibull_half, 0.125, 8), (4, 100, 1200), 32 * (1 - mp.exp(-1)))
    laplace("scaledsum(binomial(5, 0.5) + 1, pareto(2.5, 1))",
            lambda s: mp.fsum(mp.binomial(5, n - 1) * pareto("2.5", 1)(s / mp.sqrt(n)) ** n for n in range(1, 7)) / 32, (15, 1e5))

    def lomax(shape):
        return (lambda x: shape * (1 + x) ** (-shape - 1) if x > 0 else mp.mpf(0)), (lambda x: (1 + x) ** -shape if x > 0 else mp.mpf(1))

    def log_density(x):
        return mp.npdf(mp.log(x)) / x if x > 0 else mp.mpf(0)

    def log_survival(x):
        return mp.ncdf(-mp.log(x)) if x > 0 else mp.mpf(1)

    def decades(x):
        return sorted({-mp.inf, 0, min(x, 0), *(min(x, 0) - mp.mpf(10) ** k for k in range(-3, 14))})

    def both_ends(x):
        return sorted({0, x, mp.inf, *(end for k in range(-4, 30) if (d := mp.mpf(4) ** k) < x / 2 for end in (d, x - d)), *(x * 2**k for k in range(6))})

    convolution("pareto(1.5, 1) - pareto(2.5, 1)", *lomax(1.5), lambda y: lomax(2.5)[0](-y), decades, (-3, 0.01, 100, 1e9))
    convolution("lognormal(0, 1) - pareto(2.5, 1)", log_density, log_survival, lambda y: lomax(2.5)[0](-y), decades, (0, 20, 1e5))
    convolution("lognormal(0, 1) + lognormal(0, 1)", log_density, log_survival, log_density, both_ends, (30, 1e4, 1e12))
    convolution("pareto(2.5, 1) + normal(0, 3)", *lomax(2.5), lambda y: mp.npdf(y, 0, 3), lambda x: sorted({*range(-48, 49, 6), min(x, 48)}), (-5, 18, 1e6))
    convolution("pareto(2.5, 1) + uniform(0, 4)", *lomax(2.5), lambda y: mp.mpf(1) / 4, lambda x: sorted({0, min(x, 4), 4}), (1, 4, 4.001, 50, 1e7))

    def limited_lomax(cap):
        return lambda x: 10 * np.minimum(x, cap) / (10 + np.minimum(x, cap))

    for count, points in ((0.5, (50, 99, 101, 150)), (20, (60, 250, 550))):
        on_grid(f"compound(poisson({count}), limit(pareto(2, 10), 100))", lambda z: np.exp(count * (z - 1)), limited_lomax(100), points, 0.25, 2**14)
    on_grid("compound(geometric(0.2), limit(pareto(2, 10), 5))", lambda z: 0.2 / (1 - 0.8 * z), limited_lomax(5), (7, 52, 121), 0.125, 2**13)
    on_grid("sum(4, limit(pareto(2, 10), 1e6))", lambda z: z**4, limited_lomax(1e6), (10, 700), 0.25, 2**14)


main()
