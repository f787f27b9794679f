#!/usr/bin/env python3
"""Writes the grid of true values against which the error estimates are measured. Needs mpmath; takes a few minutes.

usage: python3 scripts/accuracy/grid.py [--size FACTOR] > tests/Expansions.Numeric.Tests/Accuracy/grid.tsv

--size multiplies every model's number of summands, which gives a fresh grid of the same kinds.
"""
import argparse
import csv
from functools import reduce
from pathlib import Path

from mpmath import mp, mpf

import truth as t

SAMPLE = Path(__file__).resolve().parents[2] / "tests/Expansions.Numeric.Tests/Accuracy/claims.csv"

# Binary fractions, so that a level is the same number as a decimal and as a double.
LEVELS = [2.0**-30, 2.0**-10, 1 / 16, 3 / 8, 3 / 4, 1 - 2.0**-7, 1 - 2.0**-10, 1 - 2.0**-16, 1 - 2.0**-40]
HEAVY_LEVELS = [1 / 16, 3 / 8, 7 / 8, 1 - 2.0**-7, 1 - 2.0**-10]


def light(size):
    """Models with a density, perhaps beside atoms, and a generating function."""
    yield "normal(3, 2)", t.normal(3, 4)
    yield "gamma(0.5, 0.001)", t.gamma(mpf("0.5"), mpf("0.001"))
    yield "weibull(2.5, 1)", t.weibull(mpf("2.5"))
    yield "normal(0, 1) + exponential(0.5)", t.normal_plus_exponential(mpf("0.5"))
    yield "mixture(0.9: gamma(20, 1), 0.1: gamma(30, 1))", t.mixture([(mpf("0.9"), t.gamma(20, 1)), (mpf("0.1"), t.gamma(30, 1))])
    for n in size(3, 20, 200, 10000):
        yield f"sum({n}, exponential(2))", t.gamma(n, 2)
    for n in size(12):
        yield f"100 - 3*chisquare({n})", t.affine(-3, t.gamma(mpf(n) / 2, mpf("0.5")), 100)
        yield f"gamma({n}, 1) + gamma(4, 2)", t.erlangs([0] * (n + 4) + t.negbinomial(n, mpf("0.5")).masses(), 2)
    for n in size(5, 100):
        yield f"mean({n}, inversegaussian(4, 9))", t.inverse_gaussian(4, 9 * n)
    for n in size(4, 12, 50):
        yield f"sum({n}, uniform(0, 1))", t.irwin_hall(n)
    for n in size(3, 30):
        half = t.erlangs([0] + [mp.binomial(2 * n - k - 1, n - 1) / mpf(2) ** (2 * n - k - 1) for k in range(1, n + 1)], 1)
        yield f"sum({n}, laplace(0, 1))", t.mixture([(mpf("0.5"), half), (mpf("0.5"), t.affine(-1, half))])
    for n in size(0.001, 0.5, 10, 100, 1000):
        yield f"compound(poisson({n}), gamma(2, 1))", t.erlangs(t.poisson(mpf(str(n))).compound([0, 0, 1]), 1)
    for n in size(10**6, 10**9):
        yield f"compound(poisson({n}), exponential(1))", t.poisson_exponential(mpf(n))
    for n in size(20):
        yield f"compound(poisson({n}), gamma(0.5, scale=1000))", t.poisson(n).mix(lambda k: t.gamma(mpf(k) / 2, mpf("0.001")))
        yield f"compound(poisson({n}), inversegaussian(1, 2))", t.poisson(n).mix(lambda k: t.inverse_gaussian(k, 2 * k * k))
        yield f"compound(binomial({2 * n}, 0.3), gamma(3, 2))", t.erlangs(t.binomial(2 * n, mpf("0.3")).compound([0, 0, 0, 1]), 2)
        slow = [0] + [mass / 5 for mass in t.negbinomial(1, mpf("0.5")).masses()]
        slow[1] += 1 - mp.fsum(slow)
        yield f"compound(poisson({n}), mixture(0.8: exponential(2), 0.2: exponential(1)))", t.erlangs(t.poisson(n).compound(slow), 2)
    for n in size(3, 60):
        yield f"compound(poisson({n}), normal(1, 2))", t.poisson(n).mix(lambda k: t.normal(k, 4 * k))
        yield f"compound(negbinomial({n}, 0.2), exponential(mean=3))", t.erlangs(t.negbinomial(n, mpf("0.2")).masses(), mpf(1) / 3)
    yield "compound(geometric(0.1), gamma(2, 1))", t.erlangs(t.negbinomial(1, mpf("0.1")).compound([0, 0, 1]), 1)
    for n in size(8):
        inner = t.poisson(3).masses()
        inner[-1] += 1 - mp.fsum(inner)
        yield f"compound(poisson({n}), compound(poisson(3), exponential(1)))", t.erlangs(t.poisson(n).compound(inner), 1)
        doubled = [0] + t.negbinomial(1, mpf("0.5")).masses()
        shapes = t.poisson(n).weighted(lambda i: [0, 1] if i % 2 else doubled)
        yield f"weighted(poisson({n}), exponential(1), weights=[1, 2])", t.erlangs(shapes, 1)
        yield f"compound(poisson({n}), limit(exponential(1), 2))", t.capped_exponentials(t.poisson(n).masses(), 2)
    for n in size(40):
        yield f"weighted(poisson({n}), normal(1, 1), weights=1+1/i)", t.poisson(n).mix(weighted_normals(lambda i: 1 + mpf(1) / i, 1))
        yield (f"weighted(negbinomial({n}, 0.5), normal(1, 1) - 1.5, weights=[1, 2, 5])",
               t.negbinomial(n, mpf("0.5")).mix(weighted_normals(lambda i: [5, 1, 2][i % 3], mpf("-0.5"))))
        yield f"scaledsum(1 + poisson({n}), exponential(1) - 1)", t.poisson(n).mix(scaled_exponentials)
        yield (f"scaledsum(discrete({n}: 0.25, {2 * n}: 0.75), exponential(1) - 1)",
               t.mixture([(mpf("0.25"), scaled_exponentials(n - 1)), (mpf("0.75"), scaled_exponentials(2 * n - 1))]))
    for n in size(1, 10):
        # Discounted exponential claims sum to a gamma law for ever, and to a negative binomial sum up to a horizon.
        yield f"discounted(poisson({n}), exponential(1), delta=0.05)", t.gamma(20 * n, 1)
        left = mp.exp(mpf("-0.5"))
        yield f"discounted(poisson({n}), exponential(1), delta=0.05, horizon=10)", t.erlangs(t.negbinomial(20 * n, left).masses(), 1 / left)


def weighted_normals(weight, mean):
    return lambda n: t.normal(mean * mp.fsum(map(weight, range(1, n + 1))), mp.fsum(weight(i) ** 2 for i in range(1, n + 1)))


def scaled_exponentials(k):
    return t.affine(1 / mp.sqrt(k + 1), t.gamma(k + 1, 1), -mp.sqrt(k + 1))


def lattices(size):
    claim = [0, mpf("0.5"), mpf("0.3"), 0, 0, 0, 0, mpf("0.2")]
    for n in size(2, 30, 2000):
        yield f"poisson({n})", t.Lattice(t.poisson(n).masses())
    for n in size(15, 400):
        yield f"binomial({n}, 0.3)", t.Lattice(t.binomial(n, mpf("0.3")).masses())
        yield f"compound(poisson({n}), discrete(1: 0.5, 2: 0.3, 7: 0.2))", t.Lattice(t.poisson(n).compound(claim))
    for n in size(6):
        yield f"0.25*negbinomial({n}, 0.2) - 3", t.Lattice(t.negbinomial(n, mpf("0.2")).masses(), span=0.25, offset=-3)
    for n in size(25):
        yield f"sum({n}, discrete(1: 0.5, 2: 0.3, 7: 0.2))", t.Lattice(reduce(t.convolve, [claim] * n))
        yield (f"compound(negbinomial({n}, 0.4), binomial(3, 0.4))",
               t.Lattice(t.negbinomial(n, mpf("0.4")).compound(t.binomial(3, mpf("0.4")).masses())))
        yield (f"weighted(poisson({n}), bernoulli(0.3), weights=[1, 2, 5])",
               t.Lattice(t.poisson(n).weighted(lambda i: [mpf("0.7")] + [0] * [4, 0, 1][i % 3] + [mpf("0.3")])))
        gains, losses = t.poisson(n).masses(), t.poisson(10).masses()
        yield f"poisson({n}) - poisson(10)", t.Lattice(t.convolve(gains, losses[::-1]), offset=1 - len(losses))
    with SAMPLE.open() as file:
        quarters = [int(4 * float(row["loss"])) for row in csv.DictReader(file)]
    for n in size(4, 50):
        masses = [mpf(quarters.count(k)) / len(quarters) for k in range(max(quarters) + 1)]
        yield f'compound(poisson({n}), sample("claims.csv", column="loss"))', t.Lattice(t.poisson(n).compound(masses), span=0.25)


def heavy(size):
    yield "lognormal(0, 0.25)", t.lognormal(mpf("0.25"))
    yield "pareto(3.5, 10)", t.pareto(mpf("3.5"), 10)
    yield "weibull(0.7, 1)", t.weibull(mpf("0.7"))
    claims = {
        "lognormal(0, 0.5)": (t.lognormal_transform(mpf("0.5")), mp.exp(mpf(1) / 8)),
        "lognormal(0, 1.5)": (t.lognormal_transform(mpf("1.5")), mp.exp(mpf(9) / 8)),
        "pareto(2.5, 10)": (t.pareto_transform(mpf("2.5"), 10), 10 / mpf("1.5")),
        "pareto(9.5, 10)": (t.pareto_transform(mpf("9.5"), 10), 10 / mpf("8.5")),
        "weibull(0.5, 1)": (t.root_weibull_transform, mpf(2)),
    }
    for (name, (transform, mean)), n in zip(claims.items(), size(6, 30, 50, 20, 40)):
        yield f"compound(poisson({n}), {name})", t.inverted(lambda s, n=n, claim=transform: mp.exp(n * (claim(s) - 1)), n * mean)
    for n in size(5):
        yield f"sum({n}, weibull(0.5, 1))", t.inverted(lambda s: t.root_weibull_transform(s) ** n, mpf(2 * n))
        transform, mean = claims["pareto(2.5, 10)"]
        yield f"compound(negbinomial({n}, 0.5), pareto(2.5, 10))", t.inverted(lambda s: (2 - transform(s)) ** -mpf(n), n * mean)


def cases(law, levels, turn):
    """At each level a tail probability, and in turn the density, the quantile or the expected shortfall."""
    for index, p in enumerate(levels):
        quantile = law.quantile(mpf(p))
        x = law.near(quantile)
        tail, density, _ = law.at(x)
        yield ("cdf", x, 1 - tail) if p < 0.25 or 0.5 < p < 0.8 else ("sf", x, tail)
        other = ["pdf", "quantile", "es"][(index + turn) % 3] if p < 1 - 2.0**-20 else "pdf"
        if other == "es" and p > 0.01:
            yield "es", p, quantile + law.at(quantile)[2] / (1 - mpf(p))
        elif other != "pdf":
            yield "quantile", p, quantile
        elif x not in law.atoms:
            yield "pdf", x, density


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--size", type=float, default=1)
    factor = parser.parse_args().size

    def size(*sizes):
        return [round(n * factor) if n >= 1 else round(n * factor, 6) for n in sizes]

    print("kind\tmodel\tquantity\tat\ttruth")
    for kind, models, levels in ("light", light, LEVELS), ("lattice", lattices, LEVELS), ("heavy", heavy, HEAVY_LEVELS):
        for turn, (model, law) in enumerate(models(size)):
            for quantity, at, value in dict.fromkeys(cases(law, levels, turn)):
                value = value if abs(value) > 1e-38 or quantity != "sf" else mpf(0)
                print(kind, model, quantity, repr(float(at)), mp.nstr(mpf(value), 20), sep="\t", flush=True)


if __name__ == "__main__":
    main()
