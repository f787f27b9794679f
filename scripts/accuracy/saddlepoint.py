#!/usr/bin/env python3
"""Writes the saddlepoint series' own values, in 250-digit arithmetic and by another algorithm than the library's. Needs mpmath.

usage: python3 scripts/accuracy/saddlepoint.py > tests/Expansions.Numeric.Tests/Saddlepoint/series.tsv

With K(s) - s*x = (u^2 - w^2)/2, term j is He_2j(0) times the coefficient of u^2j in kernel(s)*ds/du, less its pole at u = -w.
"""
from mpmath import exp, log, mp, mpf, sqrt

mp.dps = 250
ORDERS = [0, 1, 3, 8]


def times(a, b):
    return [mp.fdot(a[:k + 1], b[k::-1]) for k in range(len(a))]


def power(a, exponent):
    result = [a[0] ** exponent]
    for k in range(1, len(a)):
        result.append(mp.fsum((i * exponent - k + i) * a[i] * result[k - i] for i in range(1, k + 1)) / (k * a[0]))
    return result


def taylor(function, s, count):
    """Cauchy's formula on a circle so small beside s that 24 points give every digit."""
    radius = abs(s) / 10**12
    with mp.workdps(1000):
        roots = mp.unitroots(24)
        samples = [function(s + radius * root) for root in roots]
        return [mp.fdot(samples, [roots[-k * i % 24] for i in range(24)]).real / 24 / radius**k for k in range(count)]


def terms(cgf, x, domain, kernels):
    """w, and for each kernel the even coefficients of kernel(s)*ds/du, by Lagrange's formula."""
    low, high = domain
    for _ in range(120):
        s = (low + high) / 2 + mpf(10) ** -60
        low, high = (s, high) if (cgf(s + mpf(10) ** -70) - cgf(s)) * 10**70 < x else (low, s)
    s = mp.findroot(lambda s: mp.diff(cgf, s) - x, (s, s + mpf(10) ** -40))
    count = 2 * max(ORDERS) + 1
    curvature = [2 * c for c in taylor(cgf, s, count + 2)[2:]]
    powers = [power(curvature, -mpf(2 * j + 1) / 2) for j in range(max(ORDERS) + 1)]
    amplitudes = [taylor(kernel, s, count) for kernel in kernels]
    return sqrt(2 * (s * x - cgf(s))), *([times(amplitude, factor)[2 * j] for j, factor in enumerate(powers)] for amplitude in amplitudes)


def values(cgf, x, domain, span):
    """The tail away from the mean, and the density, at each order."""
    side = 1 if x > mp.diff(cgf, 0) else -1
    kernels = [lambda s: span / (1 - exp(-side * s * span)) if span else side / s, lambda s: mpf(span or 1)]
    w, tail, density = terms(cgf, x, domain, kernels)
    moments = [(-1) ** j * mp.fac2(2 * j - 1) for j in range(len(tail))]
    for order in ORDERS:
        far = mp.ncdf(-w) + mp.npdf(w) * mp.fsum(moments[j] * (tail[j] - w ** -(2 * j + 1)) for j in range(order + 1))
        yield ("sf", x - span, order, far) if side > 0 else ("cdf", x, order, far)
        yield "pdf", x, order, mp.npdf(w) * mp.fdot(moments[:order + 1], density)


def continuous():
    yield "gamma(5, 1)", lambda s: -5 * log(1 - s), (-1e4, 1)
    yield "gamma(30, scale=1000000)", lambda s: -30 * log(1 - 10**6 * s), (-1, mpf(10) ** -6)
    yield "sum(100000000, exponential(1))", lambda s: -10**8 * log(1 - s), (-1, 1)
    yield "sum(20, inversegaussian(1, 2))", lambda s: 40 * (1 - sqrt(1 - s)), (-1e4, 1)
    yield "sum(12, uniform(0, 1))", lambda s: 12 * log(mp.expm1(s) / s) if s else mpf(0), (-1e3, 1e3)
    yield "sum(9, laplace(0, 1)) + normal(1000000, 1)", lambda s: -9 * log(1 - s * s) + 10**6 * s + s * s / 2, (-1, 1)
    yield "compound(poisson(500), gamma(2, 1))", lambda s: log(exp(500 * ((1 - s) ** -2 - 1)) - exp(-500)), (-2, 0.5)
    yield "compound(negbinomial(10, 0.2), normal(1, 1)) + normal(0, 1)", lambda s: s * s / 2 - 10 * log(5 - 4 * exp(s + s * s / 2)), (-2.2, 0.2)
    yield "mixture(0.5: gamma(40, 1), 0.5: gamma(42, 1))", lambda s: log(((1 - s) ** -40 + (1 - s) ** -42) / 2), (-1e3, 1)


def lattices():
    yield "poisson(20.0001)", lambda s: mpf("20.0001") * mp.expm1(s), (-20, 20), 1
    yield "0.25*binomial(200, 0.301)", lambda s: 200 * log(1 + mpf("0.301") * mp.expm1(s / 4)), (-80, 80), mpf("0.25")
    yield "compound(poisson(100.5), discrete(2: 0.75, 6: 0.25))", lambda s: mpf("100.5") * ((3 * exp(2 * s) + exp(6 * s)) / 4 - 1), (-5, 5), 2


print("model\tquantity\tat\torder\tvalue")
for model, cgf, domain, span in [(*entry, 0) for entry in continuous()] + list(lattices()):
    mean, deviation = mp.diff(cgf, 0), sqrt(mp.diff(cgf, 0, 2))
    for z in [0, -0.5, 0.6, -2, 5] if span else [1e-9, -1e-4, 0.03, -0.3, 0.6, 1.1, -2, 5]:
        x = mean + z * deviation
        x = span * mp.ceil(x / span + 0.5) if span else mpf(repr(float(x)) if abs(z) < 0.01 else mp.nstr(x, 10))
        for quantity, at, order, value in values(cgf, x, tuple(map(mpf, domain)), span):
            if quantity != "pdf" or z in (0.6, 5):
                print(model, quantity, repr(float(at)), order, mp.nstr(value, 17), sep="\t")
