#!/usr/bin/env python3
"""Builds and runs emitted C, Python and R, and compares them with values derived here in 80 digits.

usage: scripts/check_emitted.py COMMAND...     (how to start the tool). Needs gcc, Rscript, NumPy and mpmath.
"""
import json
import math
import runpy
import shutil
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from mpmath import mp, mpf

mp.dps = 80
TOOL = sys.argv[1:]
FOLDER = Path(tempfile.mkdtemp())
TOLERANCE = 1e-12


class Expansion:
    """The series of a compound Poisson sum of gamma claims, by other algorithms than the library's."""

    def __init__(self, order, shape, rate, count):
        cumulants = [count * mp.rf(shape, r) / mpf(rate) ** r for r in range(order + 3)]
        self.order, self.mean, self.sd = order, cumulants[1], mp.sqrt(cumulants[2])
        weights = [c / self.sd**r / mp.factorial(r) for r, c in enumerate(cumulants)]
        # terms[j][n] multiplies He_n in the density: j T_j = sum of i a_(i+2) s^(i+2) T_(j-i), as for any exponential.
        self.terms = [{0: mpf(1)}]
        for j in range(1, order + 1):
            self.terms.append({})
            for i in range(1, j + 1):
                for n, c in self.terms[j - i].items():
                    self.terms[j][n + i + 2] = self.terms[j].get(n + i + 2, 0) + i * weights[i + 2] * c / j

    def hermite(self, z):
        values = [mpf(1), z]
        for n in range(1, 4 * self.order + 2):
            values.append(z * values[n] - n * values[n - 1])
        return values

    def value(self, quantity, at):
        if quantity == "quantile":
            return self.mean + self.sd * self.quantile(mpf(at))
        z = (at - self.mean) / self.sd
        he = self.hermite(z)
        if quantity == "pdf":
            return mp.npdf(z) * mp.fsum(c * he[n] for term in self.terms for n, c in term.items()) / self.sd
        correction = mp.npdf(z) * mp.fsum(c * he[n - 1] for term in self.terms[1:] for n, c in term.items())
        if quantity == "cdf":
            return mp.ncdf(z) - correction
        if quantity == "sf":
            return mp.ncdf(-z) + correction
        return mp.log(mp.ncdf(-z) + correction) if z > 0 else mp.log1p(correction - mp.ncdf(z))

    def quantile(self, p):
        """Solves F(u + shift) = Phi(u) order by order, from the Taylor series of each term at u."""
        u = mp.findroot(lambda t: mp.log(mp.ncdf(t) / p), math.copysign(math.sqrt(-2 * math.log(min(p, 1 - p))), p - 0.5) * 0.8)
        he, last = self.hermite(u), self.order
        taylor = [[-((-1) ** d) * mp.fsum(c * he[n + d - 1] for n, c in term.items()) / mp.factorial(d) if j + d else 0
                   for d in range(last + 1 - j)] for j, term in enumerate(self.terms)]
        powers = [[mpf(d == 0)] + [mpf(0)] * last for d in range(last + 1)]
        for m in range(1, last + 1):
            for d in range(2, m + 1):
                powers[d][m] = mp.fsum(powers[1][i] * powers[d - 1][m - i] for i in range(1, m))
            powers[1][m] = -mp.fsum(taylor[j][d] * powers[d][m - j] for j in range(m + 1) for d in range(m + 1 - j))
        return u + mp.fsum(powers[1])


def run(*command, text=None):
    done = subprocess.run(command, input=text, capture_output=True, text=True, cwd=FOLDER, check=False)
    if done.returncode or (done.stderr and command[0] != TOOL[0]):
        sys.exit(f"{' '.join(command)}\n{done.stderr}")
    return done.stdout


def in_c(rows):
    names = ", ".join(f"v[{i}]" for i in range(len(rows[0])))
    (FOLDER / "main.c").write_text(
        f'#include "f.c"\n#include <stdio.h>\nint main(void) {{\n  double v[{len(rows[0])}];\n  for (;;) {{\n'
        f'    for (int i = 0; i < {len(rows[0])}; i++) if (scanf("%lf", v + i) != 1) return 0;\n    printf("%.17g\\n", f({names}));\n  }}\n}}\n')
    strict = ["-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-Wmissing-prototypes", "-Werror", "-O2"]
    # Once as the standard has it, and once with the compiler free to fuse.
    for flags in (["-std=c99", "-pedantic"], ["-march=native", "-ffp-contract=fast"]):
        run("gcc", *strict, *flags, "main.c", "-o", "main", "-lm")
        yield [float(word) for word in run("./main", text="\n".join(" ".join(map(repr, row)) for row in rows)).split()]


def in_python(rows):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        function = runpy.run_path(str(FOLDER / "f.python"))["f"]
        assert isinstance(function(*rows[0]), float)
        yield list(function(*np.array(rows).T))


def in_r(rows):
    np.array(rows).T.tofile(FOLDER / "rows")
    script = (f'options(warn = 2); source("f.r"); v <- matrix(readBin("rows", "double", {np.size(rows)}), {len(rows)}); '
              'writeBin(do.call(f, lapply(seq_len(ncol(v)), function(i) v[, i])), "values")')
    run("Rscript", "--vanilla", "-e", script)
    yield list(np.fromfile(FOLDER / "values"))


def check(request, rows, expected):
    """Whether every language gives the expected value for each row of arguments."""
    worst = {}
    for language, execute in (("c", in_c), ("python", in_python), ("r", in_r)):
        run(*TOOL, "compile", *request, "--lang", language, "--name", "f", "--output", f"f.{language}")
        worst[language] = max(error(got, float(want)) for values in execute(rows) for got, want in zip(values, expected, strict=True))
    passed = max(worst.values()) < TOLERANCE
    print("ok  " if passed else "FAIL", *(f"{language} {e:.0e}" for language, e in worst.items()), ascii(" ".join(request)), flush=True)
    return passed


def error(got, want):
    if not (math.isfinite(got) and math.isfinite(want)) or want == 0:
        return 0 if got == want or (math.isnan(got) and math.isnan(want)) else math.inf
    return abs(got / want - 1)


def series_cases():
    levels = [1e-200, 1e-12, 1e-4, 0.01, 0.3, 0.5001, 0.9, 0.995, 1 - 1e-6, 1 - 1e-14]
    deviations = [-36, -20, -9, -6, -3, -1, 0, 0.5, 2, 4, 6.9, 7.1, 15, 36]
    for quantity, order, free in [("quantile", 6, True), ("quantile", 12, True), ("quantile", 20, False), ("cdf", 6, True), ("cdf", 6, False),
                                  ("sf", 20, True), ("cdf", 20, False), ("pdf", 10, False), ("log-sf", 4, True)]:
        parameters = (2.5, 0.125, 300.0)
        series = Expansion(order, *parameters)
        points = levels if quantity == "quantile" else [float(series.mean + z * series.sd) for z in deviations + [100] * (quantity == "log-sf")]
        expected = [series.value(quantity, point) for point in points] + [math.nan]
        request = ["--quantity", quantity, "--order", str(order)]
        if free:
            rows = [(point, *parameters) for point in points] + [(points[3], -1.0, 1.0, 1.0)]
            yield ["compound(poisson(lambda), gamma(shape=a, rate=b))", *request], rows, expected
        else:
            yield ["compound(poisson(300), gamma(2.5, 1/8))", "--no-check", *request], [(point,) for point in points + [math.nan]], expected


def delegate_cases():
    """The remaining forms, against the tool's own evaluation, which the unit tests hold to 384-bit values."""
    for model, quantity, method, points in [("0.1*poisson(40)", "sf", "edgeworth", [3.3, 3.35, 7.0]), ("poisson(40)", "pdf", "edgeworth", [38.0, 38.5]),
                                            ("gamma(30, 1)", "es", "cornish-fisher", [0.1, 0.999]), ("gamma(30, 1)", "sf", "cramer-petrov", [20.0, 45.0])]:
        request = ["--method", method, "--order", "5"]
        answer = json.loads(run(*TOOL, "eval", model, f"--{quantity}", *map(str, points), *request, "--format", "json"))
        yield [model, "--no-check", "--quantity", quantity, *request], [(point,) for point in points], [r["value"] for r in answer["results"]]


def awkward_cases():
    words = sorted("M_PI NA NAN c def double fabs function if lambda np round step t1 values".split(), key=str.lower)
    formula = " + ".join(f"{i + 1}*{word}" for i, word in enumerate(words)) + " + Phi(x)"
    yield [formula, "--variable", "x"], [(0.0, *map(float, range(len(words))))], [0.5 + sum((i + 1) * i for i in range(len(words)))]
    yield ["Gamma(x)*a^x + log(x)", "--variable", "x"], [(4.5, 0.3)], [mp.gamma(4.5) * mpf(0.3) ** 4.5 + mp.log(4.5)]
    yield ["3 + 0*a", "--variable", "x"], [(1.0, 2.0), (3.0, 4.0)], [3, 3]
    name = "a'b*\\ ??é\u202e\u2028 $(x) `y`.csv"
    (FOLDER / name).write_text("1\n2\n4\n9\n")
    yield [f'sum(n, sample("{name}"))', "--method", "normal"], [(40.0, 10.0)], [0.5]


def header_makes_it_again():
    source = (FOLDER / "f.r").read_text()
    command = next(line for line in source.splitlines() if line.startswith("# Command: ")).removeprefix("# Command: expansions ")
    same = run("bash", "-c", '"$@" ' + command, "bash", *TOOL) == source
    print("ok  " if same else "FAIL", "the command in the header makes the same text")
    return same


def main():
    if not TOOL:
        sys.exit(__doc__)
    results = [check(*case) for cases in (series_cases, delegate_cases, awkward_cases) for case in cases()]
    return all([*results, header_makes_it_again()])


if __name__ == "__main__":
    try:
        sys.exit(0 if main() else 1)
    finally:
        shutil.rmtree(FOLDER)
