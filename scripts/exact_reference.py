#!/usr/bin/env python3
"""Prints true values for the exact method, computed with mpmath by series, convolutions and closed forms.

usage: scripts/exact_reference.py > tests/Expansions.Numeric.Tests/Exact/reference.tsv
Columns: model, quantity, point, value. A quantity of `log cdf` and the like gives the logarithm, where the value underflows.
"""
from fractions import Fraction
from functools import cache

from mpmath import mp, mpf, binomial, euler, exp, factorial, fsum, gammainc, inf, log, loggamma, ncdf, npdf, pi, quad, sqrt

mp.dps = 40


def emit(model, quantity, at, value):
    if 0 < value < mpf("1e-300"):
        quantity, value = "log " + quantity, log(value)
    print(model, quantity, at, mp.nstr(value, 19), sep="\t")


def table(model, law, points, quantities="cdf sf pdf"):
    """law(quantity, x) gives cdf, sf, pdf or the stop-loss. Quantiles and shortfalls are asked at the levels of the points."""
    for at in str(points).split():
        x = mpf(at)
        value = cache(lambda quantity: law(quantity, x))
        for quantity in quantities.split():
            if quantity in ("cdf", "sf", "pdf"):
                emit(model, quantity, at, value(quantity))
            elif value("cdf") > (1e-290 if quantity == "quantile" else 1e-15) and value("sf") > 1e-7 and is_steep(x, value):
                level = repr(float(value("cdf")))
                root = x + (mpf(level) - value("cdf")) / value("pdf")
                emit(model, quantity, level, root if quantity == "quantile" else x + value("stop") / (1 - mpf(level)))


def is_steep(x, value):
    """Whether the last digits of a level leave ten digits of its quantile alone."""
    return min(value("cdf"), value("sf")) < 150 * abs(x) * value("pdf")


def poisson(mean, last):
    mean = mpf(mean)
    return {n: exp(n * log(mean) - mean - loggamma(n + 1)) for n in range(last)}


def negbinomial(size, prob, last):
    size, prob = mpf(size), mpf(prob)
    return {n: binomial(n + size - 1, n) * prob**size * (1 - prob) ** n for n in range(last)}


def binomials(size, prob):
    return {n: binomial(size, n) * mpf(prob) ** n * (1 - mpf(prob)) ** (size - n) for n in range(size + 1)}


def mix(masses, component):
    return lambda quantity, x: fsum(mass * component(n)(quantity, x) for n, mass in masses.items())


def point(at):
    return lambda quantity, x: {"cdf": int(x >= at), "sf": int(x < at), "pdf": 0, "stop": max(at - x, 0)}[quantity]


def gamma(shape, rate=1, shift=0):
    def law(quantity, x):
        y = (x - shift) * rate
        if shape == 0 or y <= 0:
            return point(shift + mpf(shape) / rate)(quantity, x) if shape == 0 or quantity == "stop" else int(quantity == "sf")
        if quantity == "pdf":
            return rate * exp((shape - 1) * log(y) - y - loggamma(shape))
        if quantity == "stop":
            return ((shape - y) * law("sf", x) + y * law("pdf", x) / rate) / rate
        if quantity == "cdf":
            return gammainc(shape, 0, y, regularized=True) if y < shape else 1 - law("sf", x)
        return gammainc(shape, y, inf, regularized=True) if y >= shape else 1 - law("cdf", x)
    return law


def normal(mean, sd):
    def law(quantity, x):
        z = (x - mean) / sd
        return {"cdf": lambda: ncdf(z), "sf": lambda: ncdf(-z), "pdf": lambda: npdf(z) / sd, "stop": lambda: sd * (npdf(z) - z * ncdf(-z))}[quantity]()
    return law if sd else point(mean)


def irwin_hall(n, low=0, width=1):
    def law(quantity, x):
        y = (x - n * mpf(low)) / width
        if quantity in ("sf", "stop") or (quantity == "pdf" and 2 * y > n):
            y = n - y
        power = n + {"cdf": 0, "sf": 0, "pdf": -1, "stop": 1}[quantity]
        with mp.workdps(60 + 2 * n):
            total = fsum((-1) ** k * binomial(n, k) * (y - k) ** power for k in range(n + 1) if k < y) if y < n or power >= n else 0
        return total / factorial(power) * mpf(width) ** (power - n)
    return law if n else point(0)


def inverse_gaussian(mean, shape):
    def law(quantity, x):
        a, b = sqrt(shape / x) * (x / mean - 1), exp(2 * shape / mean) * ncdf(-sqrt(shape / x) * (x / mean + 1))
        return {"cdf": ncdf(a) + b, "sf": ncdf(-a) - b, "pdf": sqrt(shape / x**3) * npdf(a)}[quantity]
    return law if mean else point(0)


def erlang_difference(m, n, a=1, b=1):
    """Erlang(m, a) less Erlang(n, b): the race of their stages leaves an Erlang law on one side."""
    win = mpf(b) / (a + b)
    right = {m - k: binomial(n - 1 + k, k) * win**n * (1 - win) ** k for k in range(m)}
    left = {n - k: binomial(m - 1 + k, k) * (1 - win) ** m * win**k for k in range(n)}
    mirror = {"cdf": "sf", "sf": "cdf", "pdf": "pdf"}
    return lambda quantity, x: mix(right, lambda k: gamma(k, a))(quantity, x) + mix(left, lambda k: gamma(k, b))(mirror[quantity], -x)


def capped(masses, cap):
    """Sums of min(X, cap), X exponential: its transform is 1/(1 − s) + q·e^(s·cap)·(1 − 1/(1 − s)), multiplied out."""
    def law(quantity, x):
        with mp.workdps(90):
            q, terms = exp(-mpf(cap)), {}
            for n, mass in masses.items():
                for j in range(min(n, int(x / cap)) + 1):
                    for i in range(j + 1):
                        key = (j, n - j + i)
                        terms[key] = terms.get(key, 0) + mass * binomial(n, j) * q**j * binomial(j, i) * (-1) ** i
            total = mix(terms, lambda key: gamma(key[1], 1, key[0] * mpf(cap)))("pdf" if quantity == "pdf" else "cdf", x)
            return fsum(masses.values()) - total if quantity == "sf" else total
    return law


def talbot(cgf, digits=70):
    """A law on the positive axis whose transform is analytic off the real axis, by Talbot's contour at high precision."""
    def law(quantity, x):
        transform = {"cdf": lambda p: exp(cgf(-p)) / p, "sf": lambda p: (1 - exp(cgf(-p))) / p, "pdf": lambda p: exp(cgf(-p)) - exp(cgf(-mpf(10) ** 90))}
        with mp.workdps(digits):
            return mp.invertlaplace(transform[quantity], x, method="talbot")
    return law


def gaussian_line(cgf, mean, sd):
    """A law so near the normal that a plain trapezoid rule on a vertical line gives thirty digits."""
    def law(quantity, x):
        c, h = ((x - mean) / sd + (2 if x >= mean else -2)) / sd, mpf("0.12") / sd
        if quantity == ("cdf" if c > 0 else "sf"):
            return 1 - law("sf" if c > 0 else "cdf", x)
        power = {"pdf": 0, "cdf": 1, "sf": 1, "stop": 2}[quantity]
        terms = [(exp(cgf(s) - s * x) / s**power).real for s in (mp.mpc(c, k * h) for k in range(110))]
        return abs(fsum(terms) - terms[0] / 2) * h / pi + (mean - x if power == 2 and c < 0 else 0)
    return law


def convolve(a, b):
    result = {}
    for x, p in a.items():
        for y, q in b.items():
            result[x + y] = result.get(x + y, 0) + p * q
    return result


def random_sum(masses, claim):
    """claim(i) gives the atoms of the i-th term."""
    total, partial = {}, {0: mpf(1)}
    for n in range(max(masses) + 1):
        partial = convolve(partial, claim(n)) if n else partial
        for x, p in partial.items():
            total[x] = total.get(x, 0) + masses.get(n, 0) * p
    return total


def panjer(mean, claim, last):
    masses = [exp(-mpf(mean))]
    for n in range(1, last):
        masses.append(mpf(mean) / n * fsum(j * mpf(p) * masses[n - j] for j, p in claim.items() if j <= n))
    return dict(enumerate(masses))


def atoms(model, masses, points, levels=""):
    for at in points.split():
        x = Fraction(at)
        emit(model, "cdf", at, fsum(p for k, p in masses.items() if k <= x))
        emit(model, "sf", at, fsum(p for k, p in masses.items() if k > x))
        emit(model, "pdf", at, masses.get(x, mpf(0)))
    number = lambda k: mpf(Fraction(k).numerator) / Fraction(k).denominator
    for level in levels.split():
        total = 0
        root = next(k for k in sorted(masses) if (total := total + masses[k]) >= mpf(level) * (1 - mpf(10) ** -30))
        emit(model, "quantile", level, number(root))
        emit(model, "es", level, number(root) + fsum(number(k - root) * p for k, p in masses.items() if k > root) / (1 - mpf(level)))


def dickman(theta):
    """The perpetuity of unit claims, on [0, 2], from its delay equation x·f(x) = θ·(F(x) − F(x − 1))."""
    scale = exp(-euler * theta - loggamma(theta + 1))

    def cdf(x):
        return scale * x**theta * (1 - (theta * quad(lambda y: (y - 1) ** theta / y ** (theta + 1), [1, x]) if x > 1 else 0))
    return lambda quantity, x: {"cdf": cdf(x), "sf": 1 - cdf(x), "pdf": theta * (cdf(x) - (cdf(x - 1) if x > 1 else 0)) / x}[quantity]


ALL, LEVELS = "cdf sf pdf quantile es", "cdf sf pdf quantile"


def gamma_claims():
    for count, masses, shape, points in [
        ("poisson(0.001)", poisson("0.001", 60), "2", "1e-9 0.5 3 900"),
        ("poisson(3)", poisson(3, 90), "0.01", "1e-200 1e-6 0.3 40"),
        ("poisson(0.05)", poisson("0.05", 50), "0.5", "1e-12 1 30"),
        ("poisson(10)", poisson(10, 300), "2", "1e-4 20 41 1200"),
        ("poisson(30)", poisson(30, 110), "400", "11800 12000 16100"),
        ("negbinomial(0.1, 0.3)", negbinomial("0.1", "0.3", 600), "1", "1e-5 2 150"),
        ("negbinomial(40, 0.5)", negbinomial(40, "0.5", 400), "0.3", "0.001 12 60"),
        ("binomial(5, 0.99)", binomials(5, "0.99"), "0.5", "1e-8 2 800"),
        ("binomial(200, 0.1)", binomials(200, "0.1"), "3", "1 60 400"),
        ("2*poisson(2) + 1", {2 * n + 1: p for n, p in poisson(2, 80).items()}, "0.7", "1e-7 3 50"),
        ("compound(poisson(2), poisson(3))", mix_counts(poisson(2, 60), lambda n: poisson(3 * n, 260) if n else {0: 1}), "1.5", "0.01 9 120"),
        ("mixture(0.3: 0, 0.7: geometric(0.5))", mix_counts({0: mpf("0.3"), 1: mpf("0.7")}, lambda n: negbinomial(1, "0.5", 300) if n else {0: 1}), "2", "0.1 30"),
    ]:
        table(f"compound({count}, gamma({shape}, 1))", mix(masses, lambda n: gamma(n * mpf(shape))), points, ALL)
    table("gamma(0.01, 1)", gamma(mpf("0.01")), "1e-250 1e-30 0.05 600", ALL)
    table("sum(2.5, exponential(3))", gamma(mpf("2.5"), 3), "1e-100 1 1e6", ALL)
    table("sum(2.5, compound(poisson(2), exponential(1)))", mix(poisson(5, 90), gamma), "0.01 30", ALL)
    table("1e9 + compound(poisson(2), exponential(1))", mix(poisson(2, 60), lambda n: gamma(n, 1, 10**9)), "1000000000.1 1000000020.7")
    table("mixture(0.999999999999: exponential(1), 1e-12: exponential(0.001))",
          mix({1: 1 - mpf("1e-12"), mpf("0.001"): mpf("1e-12")}, lambda rate: gamma(1, rate)), "0.5 15 30 5000", ALL)
    table("poisson(3) + exponential(1)", mix(poisson(3, 120), lambda n: gamma(1, 1, n)), "0.5 2.000001 2.9999999999 7.3 60.5", ALL)
    table("poisson(1000) + exponential(2)", mix(poisson(1000, 1700), lambda n: gamma(1, 2, n)), "1000.25 1200.999")
    table("compound(poisson(4), 1 + exponential(1))", mix(poisson(4, 80), lambda n: gamma(n, 1, n)), "1.001 2.0000001 8.5 30.99", ALL)
    table("compound(poisson(2), mixture(0.5: 0, 0.5: exponential(1)))", mix(poisson(1, 60), gamma), "1e-8 1 50", ALL)
    table("scaledsum(1 + poisson(5), exponential(1) - 1)", mix(poisson(5, 90), lambda n: gamma(n + 1, sqrt(n + 1), -sqrt(n + 1))), "-3.1 -1.01 0 2.3 25", ALL)
    table("scaledsum(discrete(192: 1/3, 256: 1/3, 320.5: 1/3), exponential(1) - 1)",
          mix({n: mpf(1) / 3 for n in (192, 256, mpf("320.5"))}, lambda n: gamma(n, sqrt(n), -sqrt(n))), "-9 2.4", ALL)


def mix_counts(masses, inner):
    total = {}
    for n, p in masses.items():
        for k, q in inner(n).items():
            total[k] = total.get(k, 0) + p * q
    return total


def kinks():
    table("sum(2, uniform(0, 1))", irwin_hall(2), "1e-100 0.3 0.999999 1 1.001 1.999999999999", ALL)
    table("sum(3, uniform(0, 1))", irwin_hall(3), "1 1.5 2.0000000001 2.9", ALL)
    table("sum(12, uniform(0, 1))", irwin_hall(12), "1e-30 3 6 11.99999999", ALL)
    table("sum(300, uniform(-1, 2))", irwin_hall(300, -1, 3), "-290 170 400", ALL)
    table("compound(poisson(0.5), uniform(0, 1))", mix(poisson("0.5", 70), irwin_hall), "1e-9 0.5 0.9999999 1.00001 2 3 12.5", ALL)
    table("compound(poisson(0.001), uniform(0, 1))", mix(poisson("0.001", 30), irwin_hall), "0.99 1.01 2 4.5")
    table("compound(poisson(0.5), uniform(0, 1))", mix(poisson("0.5", 40), irwin_hall), "1", "cdf sf")
    table("compound(poisson(2), uniform(10, 11))", mix(poisson(2, 50), lambda n: irwin_hall(n, 10)), "10.5 15 21 32.99 104", LEVELS)
    table("compound(geometric(0.5), uniform(-1, 1))", mix(negbinomial(1, "0.5", 110), lambda n: irwin_hall(n, -1, 2)), "-2 1e-6 7", "cdf sf pdf")
    table("compound(poisson(3), limit(exponential(1), 1))", capped(poisson(3, 60), 1), "0.5 0.999999 1.5 2.0000001 9.2", LEVELS)
    table("compound(poisson(3), limit(exponential(1), 1))", capped(poisson(3, 60), 1), "0 1 2 6", "cdf sf")
    table("compound(poisson(5), limit(exponential(1), 0.125))", capped(poisson(5, 45), mpf("0.125")), "0.3 0.6 1.51")
    table("sum(4, limit(exponential(1), 2))", capped({4: 1}, 2), "1e-5 3.9 7.99999", LEVELS)


def two_sided():
    table("laplace(0, 1)", erlang_difference(1, 1), "-800 -1e-9 0.3 5", LEVELS)
    table("sum(3, laplace(0, 1))", erlang_difference(3, 3), "-40 1e-12 0.01 7", LEVELS)
    table("exponential(1) - exponential(3)", erlang_difference(1, 1, 1, 3), "-200 -1e-7 1e-14 0.02 30", LEVELS)
    table("gamma(2, 1000) - gamma(3, 0.001)", erlang_difference(2, 3, 1000, mpf("0.001")), "-5000 -0.01 0.001 0.2")
    for a, b in (("0.01", "0.02"), ("0.5", "2"), ("1", "1")):
        emit(f"gamma({a}, 1) - gamma({b}, 1)", "cdf", "0", mp.betainc(mpf(a), mpf(b), 0, 0.5, regularized=True))
    table("compound(poisson(2), laplace(0, 1))", mix(poisson(2, 40), lambda n: erlang_difference(n, n) if n else point(0)), "-3 1e-6 15")
    table("5 - 2*compound(poisson(2), exponential(1))",
          lambda quantity, x: mix(poisson(2, 70), lambda n: gamma(n, 0.5))({"cdf": "sf", "sf": "cdf", "pdf": "pdf"}[quantity], 5 - x), "-90 0.5 4.999", LEVELS)
    table("normal(0, 1)", normal(0, 1), "-1e9 -37 -2 1e-3 5 45", ALL)
    table("compound(poisson(2), normal(100, 1))", mix(poisson(2, 60), lambda n: normal(100 * n, sqrt(n))), "-5 99 150 310", "cdf sf pdf")
    table("compound(poisson(500), normal(10, 0.03))", mix(poisson(500, 900), lambda n: normal(10 * n, sqrt(n) * mpf("0.03"))), "5001 5305")
    table("poisson(40) + normal(0, 0.01)", mix(poisson(40, 200), lambda n: normal(n, mpf("0.01"))), "40.01 40.5")
    table("mixture(0.5: normal(0, 1), 0.5: normal(100, 2)) + normal(0, 1)",
          mix({0: 0.5, 1: 0.5}, lambda n: normal(100 * n, sqrt(2 + 3 * n))), "1 40 120")
    table("inversegaussian(1, 0.1)", inverse_gaussian(1, mpf("0.1")), "1e-4 0.5 30 1e5", LEVELS)
    table("compound(poisson(3), inversegaussian(2, 1))", mix(poisson(3, 150), lambda n: inverse_gaussian(2 * n, mpf(n * n))), "0.01 6 100 3000", LEVELS)


def large():
    for mean, scores in (("1e6", (-6, 0.1, 3)), ("1e9", (-30, 0, 2.5, 8)), ("1e12", (4,))):
        m = mpf(mean)
        points = " ".join(f"{float(2 * m + z * sqrt(6 * m)):.1f}" for z in scores)
        table(f"compound(poisson({mean}), gamma(2, 1))", gaussian_line(lambda s: m * ((1 - s) ** -2 - 1), 2 * m, sqrt(6 * m)), points, ALL)
    table("sum(1e10, uniform(0, 0.1))", gaussian_line(lambda s: 10**10 * log(mp.expm1(s / 10) * 10 / s), 5 * 10**8, sqrt(mpf(10**8) / 12)), "500015000.3", ALL)
    table("compound(poisson(1e9), exponential(1)) - compound(poisson(1e9), exponential(1))",
          gaussian_line(lambda s: 10**9 * (1 / (1 - s) + 1 / (1 + s) - 2), 0, sqrt(mpf(4e9))), "300000.5", ALL)
    table("compound(negbinomial(1e8, 0.3), exponential(1))",
          gaussian_line(lambda s: 10**8 * log(mpf("0.3") / (1 - mpf("0.7") / (1 - s))), mpf(7e8) / 3, sqrt(mpf(91e8) / 9)), "233490000", ALL)
    for mean in (1e4, 1e9):
        law = gaussian_line(lambda s: pairs(mean, 1 / (1 - s), 1 / (1 - 2 * s)), 1.5 * mean, sqrt(mpf(5 * mean)))
        table(f"weighted(poisson({mean:.0f}), exponential(1), weights=[1, 2])", law, int(1.5 * mean + 3 * sqrt(5 * mean)), LEVELS)
    law = gaussian_line(lambda s: 2 * 10**10 * log((1 - s * exp(-mpf(0.5))) / (1 - s)), 2e10 * (1 - exp(-mpf(0.5))), sqrt(2e10 * (1 - exp(-mpf(1)))))
    table("discounted(poisson(1e9), exponential(1), delta=0.05, horizon=10)", law, "7869900000", LEVELS)
    m = mpf(10**9)
    for k in (999800000, 1000000000, 1000300000):
        mass = exp(k * log(m) - m - loggamma(k + 1))
        emit("poisson(1e9)", "pdf", k, mass)
        side = 1 if k < m else -1
        tail = quad(lambda u: mass * exp(k * log(1 + side * u / m) - side * u), [0, 1e4, 3e4, 1e5, 2e5, 5e5])
        emit("poisson(1e9)", "cdf" if k < m else "sf", k, tail)


def pairs(mean, first, second):
    """The log transform of a Poisson number of terms that alternate between two transforms."""
    root = sqrt(first) * sqrt(second)
    return mean * (root - 1) + log((1 + first / root + (1 - first / root) * exp(-2 * mean * root)) / 2)


def weighted_and_discounted():
    for mean, points in (("0.001", "1e-6 3"), ("10", "0.01 15 150")):
        table(f"weighted(poisson({mean}), exponential(1), weights=[1, 2])", talbot(lambda s: pairs(mpf(mean), 1 / (1 - s), 1 / (1 - 2 * s))), points, LEVELS)
    for text, weight, points in (("1+1/i", lambda i: 1 + mpf(1) / i, "0.001 6 60"), ("i", mpf, "3 200"), ("0.9^i", lambda i: mpf("0.9") ** i, "2 30")):
        def cgf(s, masses=poisson(4, 90)):
            product = 1
            return log(fsum(p * (product := product / (1 - weight(n) * s) if n else 1) for n, p in masses.items()))
        table(f"weighted(poisson(4), exponential(1), weights={text})", talbot(cgf, 45), points)
    table("weighted(poisson(3), normal(1, 1), weights=[1, -2, 0])",
          mix(poisson(3, 70), lambda n: normal((n + 2) // 3 - 2 * ((n + 1) // 3), sqrt((n + 2) // 3 + 4 * ((n + 1) // 3)))), "-30 0.5 9", ALL)
    harmonic = cache(lambda n, power: harmonic(n - 1, power) + (1 + mpf(1) / n) ** power if n else 0)
    law = {n: normal(harmonic(n, 1), sqrt(harmonic(n, 2))) for n in range(22500)}
    table("weighted(poisson(20000), normal(1, 1), weights=1+1/i)", mix({n: p for n, p in poisson(20000, 22500).items() if p > 1e-30}, law.get), "20600", LEVELS)
    table("discounted(poisson(0.001), exponential(1), delta=0.1)", gamma(mpf("0.01")), "1e-20 0.05 30", ALL)
    table("discounted(poisson(10), exponential(1), delta=0.05)", gamma(200), "20 230 2000", ALL)
    for rate, horizon, points in (("0.02", "10", "1e-7 1 40"), ("3", "0.01", "0.5 20"), ("1", "500", "0.1 9 60")):
        discount, theta = exp(-mpf(horizon) / 10), mpf(rate) * 10
        law = talbot(lambda s: theta * log((1 - s * discount) / (1 - s)))
        table(f"discounted(poisson({rate}), exponential(1), delta=0.1, horizon={horizon})", law, points, LEVELS)
    # A negative binomial count of exponential claims has K = r·log((1 − s)/(1 − s/p)), whose discounted integral is a dilogarithm.
    law = talbot(lambda s: 4 * (mp.polylog(2, 2 * s) - mp.polylog(2, s)), 30)
    table("discounted(negbinomial(2, 0.5), exponential(1), delta=0.5)", law, "0.01 4 25", "cdf pdf")
    for theta in ("0.3", "1", "4"):
        table(f"discounted(poisson({theta}), 1, delta=1)", dickman(mpf(theta)), "0.01 0.9999 1 1.000001 1.5 2")
    # Before a second claim can fit, the sum is one claim at a uniform time.
    for at in ("0.37", "0.5", "0.73"):
        emit("discounted(poisson(2), bernoulli(0.5), delta=1, horizon=1)", "pdf", at, exp(-1) / mpf(at))
        emit("discounted(poisson(2), bernoulli(0.5), delta=1, horizon=1)", "cdf", at, exp(-1) * (2 + log(mpf(at))))


def lattices():
    half = mpf("0.5")
    atoms("poisson(0.001)", poisson("0.001", 200), "0 1 150", "0.999 0.9999999")
    atoms("binomial(10, 0.5)", binomials(10, half), "0 4.5 9 10", "0.0009765625 0.376953125 0.3769531250000001 0.623046875")
    atoms("geometric(0.5)", negbinomial(1, half, 1500), "0 1100", "0.5 0.75 0.875")
    atoms("negbinomial(0.01, 0.01)", negbinomial("0.01", "0.01", 7000), "0 3 1500", "0.99")
    atoms("compound(poisson(2), discrete(3: 0.5, 5: 0.5))", panjer(2, {3: half, 5: half}, 900), "1 7 8 400", "0.1 0.5 0.999")
    atoms("compound(poisson(2), discrete(1: 0.5, 1000: 0.5))", panjer(2, {1: half, 1000: half}, 32000), "30 500 1001 2999", "0.3 0.9")
    atoms("compound(poisson(300), discrete(1: 0.001, 50: 0.999))", panjer(300, {1: "0.001", 50: "0.999"}, 28000), "15000 15020 18001", "1e-100 0.995")
    claim = {Fraction(-1, 4): mpf("0.4"), Fraction(1, 2): mpf("0.6")}
    atoms("compound(negbinomial(3, 0.6), discrete(-0.25: 0.4, 0.5: 0.6))", random_sum(negbinomial(3, "0.6", 130), lambda i: claim), "-5 0 0.3 12.25", "0.01 0.99")
    dice = random_sum({20: 1}, lambda i: {k: mpf(1) / 6 for k in range(1, 7)})
    atoms("0.7 - sum(20, discrete(1: 1/6, 2: 1/6, 3: 1/6, 4: 1/6, 5: 1/6, 6: 1/6))/10",
          {Fraction(7 - k, 10): p for k, p in dice.items() if p}, "-11.3 -6.3 -1.4 -1.3", "1e-300 0.5")
    atoms("weighted(binomial(30, 0.4), bernoulli(0.3), weights=[1, -2, 5])",
          random_sum(binomials(30, "0.4"), lambda i: {0: mpf("0.7"), (5, 1, -2)[i % 3]: mpf("0.3")}), "-20 0 3 59", "0.001 0.99")
    atoms("weighted(poisson(5), bernoulli(0.5), weights=i)", random_sum(poisson(5, 60), lambda i: {0: half, i: half}), "0 7 200", "0.99")
    atoms("weighted(binomial(12, 0.5), bernoulli(0.5), weights=1+1/i)",
          random_sum(binomials(12, half), lambda i: {0: half, 1 + Fraction(1, i): half}), "2 3.5 7.1", "0.9")
    claim = {1: half, Fraction("1.4142135623731"): half}
    atoms("compound(poisson(6), discrete(1: 0.5, 1.4142135623731: 0.5))", random_sum(poisson(6, 75), lambda i: claim), "3 7.3 30", "0.99")


for family in (gamma_claims, kinks, two_sided, large, weighted_and_discounted, lattices):
    family()
