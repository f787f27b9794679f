"""True distributions in 60-digit arithmetic, by closed forms, series and recursions that the library does not use.

A law's `at(x)` gives (P(X > x), the density or mass at x, E(X - x)+).
"""
from functools import cache
from itertools import accumulate, count

from mpmath import mp, mpf

mp.dps = 60
TINY = mpf(10) ** -45


class Law:
    lower, upper, atoms = -mp.inf, mp.inf, ()
    digits = 28

    def quantile(self, p):
        """Newton's method on the logarithm of the smaller tail, kept inside a bracket."""
        for atom in self.atoms:
            if 1 - self.at(atom - TINY)[0] < p <= 1 - self.at(atom)[0]:
                return atom
        low, high, x, stride = self.lower, self.upper, self.mean, self.scale
        for _ in range(300):
            tail, density, _ = self.at(x)
            low, high = (x, high) if 1 - tail < p else (low, x)
            small, level, sign = (1 - tail, p, 1) if p < 0.5 else (tail, 1 - p, -1)
            step = sign * mp.log(level / small) * small / density if small > 0 and density > 0 else mp.nan
            if abs(step) <= mpf(10) ** -self.digits * abs(x):
                return x + step
            if x + step <= low == self.lower:
                x = low + (x - low) * mp.exp(max(step / (x - low), -50))
            elif low < x + step < high and abs(step) < 4 * stride:
                x += step
            else:
                x = low + stride if high == mp.inf else high - stride if low == -mp.inf else (low + high) / 2
            stride *= 2
        raise ArithmeticError("no quantile")

    def near(self, x):
        """A point beside x whose binary and decimal forms agree to a double's precision."""
        room = min(self.scale, x - self.lower, self.upper - x)
        unit = mpf(2) ** (mp.floor(mp.log(room, 2)) - 6) if room > 0 else 0
        return x if x in self.atoms or unit == 0 else mp.nint(x / unit) * unit


class Closed(Law):
    def __init__(self, at, mean, scale, lower=-mp.inf, upper=mp.inf, atoms=()):
        self.at, self.mean, self.scale = cache(at), mpf(mean), mpf(scale)
        self.lower, self.upper, self.atoms = mpf(lower), mpf(upper), atoms


def constant(c):
    return Closed(lambda x: (mpf(x < c), 0, max(c - x, 0)), c, 0, c, c, (mpf(c),))


def positive(at, mean, scale):
    return Closed(lambda x: at(x) if x > 0 else (mpf(1), 0, mean - x), mean, scale, 0)


def normal(mean, variance):
    sd = mp.sqrt(variance)

    def at(x):
        z = (x - mean) / sd
        tail, density = mp.ncdf(-z), mp.npdf(z)
        return tail, density / sd, sd * (density - z * tail)
    return Closed(at, mean, sd) if variance else constant(mean)


def gamma(shape, rate):
    def at(x):
        y = rate * x
        term = mp.exp(shape * mp.log(y) - y - mp.loggamma(shape))
        tail = 1 - term / shape * mp.hyp1f1(1, shape + 1, y, maxterms=10**6)
        return tail, term / x, ((shape - y) * tail + term) / rate
    return positive(at, mpf(shape) / rate, mp.sqrt(shape) / rate) if shape else constant(0)


def inverse_gaussian(mean, shape):
    def at(x):
        root = mp.sqrt(shape / x)
        first, second = mp.ncdf(-root * (x / mean - 1)), mp.exp(2 * mpf(shape) / mean) * mp.ncdf(-root * (x / mean + 1))
        return first - second, root / x * mp.npdf(root * (x / mean - 1)), (mean - x) * first + (mean + x) * second
    return positive(at, mean, mp.sqrt(mpf(mean) ** 3 / shape)) if mean else constant(0)


def lognormal(sigma):
    mean = mp.exp(mpf(sigma) ** 2 / 2)

    def at(x):
        z = mp.log(x) / sigma
        return mp.ncdf(-z), mp.npdf(z) / (sigma * x), mean * mp.ncdf(sigma - z) - x * mp.ncdf(-z)
    return positive(at, mean, mean * sigma)


def pareto(shape, scale):
    def at(x):
        tail = (1 + x / scale) ** -shape
        return tail, shape * tail / (scale + x), tail * (scale + x) / (shape - 1)
    return positive(at, scale / (shape - 1), scale / (shape - 1))


def weibull(shape):
    def at(x):
        y = x**shape
        return mp.exp(-y), shape * y / x * mp.exp(-y), mp.gammainc(1 / shape, y) / shape
    return positive(at, mp.gamma(1 + 1 / shape), 1)


def irwin_hall(n):
    def power_sum(y, power):
        with mp.workdps(60 + n):
            return mp.fsum((-1) ** k * mp.binomial(n, k) * (y - k) ** power for k in range(int(y) + 1)) / mp.factorial(power)
    return Closed(lambda x: tuple(power_sum(n - x, n + j) for j in (0, -1, 1)), n / 2, mp.sqrt(n / 12), 0, n)


def normal_plus_exponential(rate):
    def at(x):
        tail, _, excess = normal(0, 1).at(x)
        extra = mp.exp(rate**2 / 2 - rate * x) * mp.ncdf(x - rate)
        return tail + extra, rate * extra, excess + (tail + extra) / rate
    return Closed(at, 1 / rate, 1 + 1 / rate)


def poisson_exponential(mean):
    """A large Poisson sum of unit exponentials, by quadrature of its Bessel density."""
    sd = mp.sqrt(2 * mean)

    @cache
    def density(x):
        return mp.exp(-mean - x) * mp.sqrt(mean / x) * mp.besseli(1, 2 * mp.sqrt(mean * x))

    def at(x):
        with mp.workdps(45):
            cuts = [x] + [mean + k * sd for k in range(-8, 19, 2) if mean + k * sd > x]
            tail, excess = (mp.quad(lambda y, j=j: density(y) * (y - x) ** j, cuts, method="gauss-legendre") for j in (0, 1))
            return tail, density(x), excess
    law = Closed(at, mean, sd, 0)
    law.digits = 20
    return law


def affine(factor, law, shift=0):
    """A negative factor needs a law without atoms."""
    def at(x):
        y = (x - shift) / factor
        tail, density, excess = law.at(y)
        return (tail, density / factor, factor * excess) if factor > 0 else (1 - tail, -density / factor, -factor * (excess + y - law.mean))
    ends = sorted([factor * law.lower + shift, factor * law.upper + shift])
    return Closed(at, factor * law.mean + shift, abs(factor) * law.scale, *ends, tuple(factor * atom + shift for atom in law.atoms))


def mixture(parts):
    parts = [(weight, law) for weight, law in parts if abs(weight) > TINY]

    def at(x):
        values = [(weight, law.at(x)) for weight, law in parts]
        return tuple(mp.fsum(weight * value[j] for weight, value in values) for j in range(3))
    mean = mp.fsum(weight * law.mean for weight, law in parts)
    scale = mp.sqrt(mp.fsum(abs(weight) * (law.scale**2 + (law.mean - mean) ** 2) for weight, law in parts))
    ends = min(law.lower for _, law in parts), max(law.upper for _, law in parts)
    return Closed(at, mean, scale, *ends, tuple({atom for _, law in parts for atom in law.atoms}))


def erlangs(weights, rate):
    """The mixture over k of gamma(k, rate), through the Poisson probabilities of k events by time x."""
    beyond = list(accumulate(reversed(weights)))[::-1][1:]
    excess = list(accumulate(reversed(beyond)))[::-1]

    def at(x):
        if x < 0:
            return mp.fsum(weights), 0, excess[0] / rate - x * mp.fsum(weights)
        events = list(accumulate(range(1, len(weights)), lambda mass, k: mass * rate * x / k, initial=mp.exp(-rate * x)))
        return mp.fdot(events, beyond), rate * mp.fdot(events, weights[1:]), mp.fdot(events, excess) / rate
    mean = excess[0]
    spread = mp.fsum(weight * ((k - mean) ** 2 + k) for k, weight in enumerate(weights))
    return Closed(at, mean / rate, mp.sqrt(abs(spread)) / rate, 0, atoms=(mpf(0),) if weights[0] else ())


class Lattice(Law):
    def __init__(self, masses, span=1, offset=0):
        self.masses, self.span, self.offset = masses, mpf(span), mpf(offset)
        self.cumulative = list(accumulate(masses))

    def at(self, x):
        k = int(mp.nint((x - self.offset) / self.span))
        above = self.masses[k + 1:]
        return mp.fsum(above), self.masses[k], self.span * mp.fdot(above, range(1, len(above) + 1))

    def quantile(self, p):
        return self.offset + self.span * next(k for k, total in enumerate(self.cumulative) if total >= p)

    def near(self, x):
        return x


def inverted(transform, mean):
    """A law on [0, inf) from its Laplace transform, by Abate and Whitt's Euler sum, checked against a longer sum."""
    atom = transform(mp.inf)

    def invert(x, m):
        weights = [mpf(1) / 2] + [1] * m + [mp.fsum(mp.binomial(m, j) for j in range(k, m + 1)) / 2**m for k in range(1, m + 1)]
        nodes = [(m * mp.ln10 / 3 + 1j * mp.pi * k) / x for k in range(2 * m + 1)]
        images = [((1 - value) / s, value - atom, (mean - (1 - value) / s) / s) for s in nodes for value in [transform(s)]]
        return [mpf(10) ** (mpf(m) / 3) / x * mp.fsum((-1) ** k * weights[k] * images[k][j].real for k in range(2 * m + 1)) for j in range(3)]

    law = Closed(lambda x: invert(x, 40) if x > 0 else (mpf(1) if x < 0 else 1 - atom, 0, mean - x),
                 mean, mean, 0, atoms=(mpf(0),) if atom else ())
    law.digits = 15
    for x in (mean, 2 * mean):
        assert all(abs(a / b - 1) < 1e-15 for a, b in zip(law.at(mpf(x)), invert(mpf(x), 48)))
    return law


def lognormal_transform(sigma):
    """The trapezoidal rule, on the line along which s·e^(σy) is real."""
    step = mpf(1) / 10 / max(1, sigma)
    nodes = [k * step for k in range(int(-14 / step), int(14 / step))]
    growth, density = [mp.exp(sigma * y) for y in nodes], [step * mp.npdf(y) for y in nodes]

    def transform(s):
        size, turn = abs(s), mp.arg(s) / sigma
        phase, rotation, total = mp.expj(turn * nodes[0]), mp.expj(turn * step), 0
        for factor, weight in zip(growth, density):
            if size * factor > 110:
                break
            total += weight * mp.exp(-size * factor) * phase
            phase *= rotation
        return total * mp.exp(turn**2 / 2)
    return lambda s: 0 if s == mp.inf else transform(s)


def pareto_transform(shape, scale):
    return lambda s: 0 if s == mp.inf else shape * mp.exp(scale * s) * (scale * s) ** shape * mp.gammainc(-shape, scale * s)


def root_weibull_transform(s):
    """Weibull with shape 1/2 and scale 1."""
    return 0 if s == mp.inf else mp.sqrt(mp.pi / s) / 2 * mp.exp(1 / (4 * s)) * mp.erfc(1 / (2 * mp.sqrt(s)))


class Count:
    """A count with P(n)/P(n − 1) = a + b/n."""

    def __init__(self, a, b, generating):
        self.a, self.b, self.generating = a, b, generating

    def masses(self):
        return self.compound([0, 1])

    def compound(self, claim):
        """Panjer's recursion."""
        masses, total = [self.generating(mpf(claim[0]))], 0
        sizes = [(j, mass) for j, mass in enumerate(claim) if j and mass]
        for k in count(1):
            total += masses[-1]
            if total > 1 - 10**5 * TINY:
                return masses
            masses.append(mp.fsum((self.a + self.b * j / k) * mass * masses[k - j] for j, mass in sizes if j <= k) / (1 - self.a * claim[0]))

    def mix(self, law_of):
        return mixture((mass, law_of(n)) for n, mass in enumerate(self.masses()) if mass > TINY)

    def weighted(self, claim_of):
        """The masses of a sum whose i-th claim has the masses claim_of(i)."""
        total, partial = [], [mpf(1)]
        for n, mass in enumerate(self.masses()):
            partial = convolve(partial, claim_of(n)) if n else partial
            total = [mass * new + (total[k] if k < len(total) else 0) for k, new in enumerate(partial)] + total[len(partial):]
        return total


def poisson(mean):
    return Count(0, mpf(mean), lambda z: mp.exp(mean * (z - 1)))


def negbinomial(size, prob):
    return Count(1 - prob, (size - 1) * (1 - prob), lambda z: (prob / (1 - (1 - prob) * z)) ** size)


def binomial(size, prob):
    return Count(-prob / (1 - prob), (size + 1) * prob / (1 - prob), lambda z: (1 + prob * (z - 1)) ** size)


def convolve(left, right):
    result = [mp.fdot(left[max(0, k - len(right) + 1):k + 1], right[min(k, len(right) - 1)::-1]) for k in range(len(left) + len(right) - 1)]
    while abs(result[-1]) < TINY / 10**5:
        result.pop()
    return result


def capped_exponentials(counts, cap):
    """Sums of min(X, cap) for unit exponentials. With A their transform and q = e^(−cap), one claim has A + q·e^(−s·cap)·(1 − A)."""
    parts = []
    for k in range(len(counts)):
        shapes = [counts[n] * mp.binomial(n, k) * mp.exp(-k * cap) for n in range(k, len(counts))]
        if max(shapes) * 2**k > TINY:
            weights = convolve(shapes, [(-1) ** j * mp.binomial(k, j) for j in range(k + 1)])
            parts.append((k * cap, erlangs(weights + [0], 1)))
    mean = mp.fdot(counts, range(len(counts))) * (1 - mp.exp(-cap))
    return Closed(lambda x: tuple(mp.fsum(law.at(x - shift)[j] for shift, law in parts) for j in range(3)),
                  mean, mp.sqrt(mean), 0, atoms=tuple(mpf(shift) for shift, _ in parts))
