#!/usr/bin/env python3
"""Fits the polynomials and rational functions of the numeric kernels, and writes them as C#. Needs mpmath.

usage: scripts/fit_kernels.py [--check]
With --check it writes nothing, and fails if the committed file differs.
"""
import sys
from pathlib import Path

from mpmath import mp, mpf

mp.dps = 90
TARGET = Path(__file__).resolve().parent.parent / "src/Expansions.Codegen/Kernels/Fitted.cs"
MILLS_SPLIT = 7
QUANTILE_SPLIT = 7


def horner(coefficients, x):
    return mp.polyval(coefficients[::-1], x)


def nodes(low, high, count, pole=None):
    """Chebyshev points; in log(x - pole) if a pole is given, which crowds them where a rational fit needs them."""
    if pole is not None:
        return [pole + mp.exp(t) for t in nodes(mp.log(low - pole), mp.log(high - pole), count)]
    return [(low + high) / mpf(2) + (high - low) * mp.cospi((i + mpf(1) / 2) / count) / 2 for i in range(count)]


def fit(function, xs, top, bottom):
    """P/Q of degrees top and bottom with Q(0) = 1, near the least relative error: Lawson's reweighted least squares."""
    ys = [function(x) for x in xs]
    rows = [[x**k / y for k in range(top + 1)] + [-(x**k) for k in range(1, bottom + 1)] for x, y in zip(xs, ys)]
    columns = list(zip(*rows))
    lawson, q = [mpf(1)] * len(xs), [mpf(1)]
    for step in range(14):
        weights = [w / horner(q, x) ** 2 for w, x in zip(lawson, xs)]
        weighted = [[w * v for w, v in zip(weights, column)] for column in columns]
        normal = mp.matrix([[mp.fdot(a, b) for b in columns] for a in weighted])
        solution = list(mp.lu_solve(normal, mp.matrix([mp.fsum(a) for a in weighted])))
        p, q = solution[: top + 1], [mpf(1)] + solution[top + 1 :]
        errors = [abs(horner(p, x) / horner(q, x) / y - 1) for x, y in zip(xs, ys)]
        if step >= 3:
            lawson = [w * e / max(errors) for w, e in zip(lawson, errors)]
    return p, q


def mills(x):
    return mp.ncdf(-x) / mp.npdf(x)


def tail_quantile(log_tail):
    """The u whose upper tail has this logarithm, by Newton's method."""
    u = mp.sqrt(-2 * log_tail)
    for _ in range(12):
        u += (mp.log(mp.ncdf(-u)) - log_tail) * mills(u)
    return u


def quantile_ratio(w):
    """u/(p - 1/2), where Phi(u) = p and w = -log(4p(1 - p))."""
    half_width = mp.sqrt(-mp.expm1(-w)) / 2
    return tail_quantile(mp.log(0.5 - half_width)) / half_width


def table(name, meaning, function, xs, top, bottom=0, monic=False):
    p, q = fit(function, xs, top, bottom)
    scale = q[-1] if monic else 1
    p, q = ([mpf(float(c / scale)) for c in side] for side in (p, q))
    error = max(abs(horner(p, x) / horner(q, x) / function(x) - 1) for x in xs)
    text = summary(meaning, error)
    if not bottom:
        return text + span(name, p)
    return text + span(name + "Numerator", p) + "\n" + span(name + "Denominator", q)


def paired_table(name, meaning, function, xs, top, bottom):
    """Each coefficient as two doubles, the larger first."""
    p, q = fit(function, xs, top, bottom)
    error = max(abs(horner(p, x) / horner(q, x) / function(x) - 1) for x in xs)
    p, q = ([part for c in side for part in (float(c), c - float(c))] for side in (p, q))
    return summary(meaning, error) + span(name + "Numerator", p) + "\n" + span(name + "Denominator", q)


def summary(meaning, error):
    return f"    /// <summary>{meaning}. Relative error {float(error):.1e}.</summary>\n"


def span(name, coefficients):
    words = [repr(float(c)) + "," for c in coefficients]
    lines = "".join("        " + " ".join(words[i : i + 4]) + "\n" for i in range(0, len(words), 4))
    return f"    public static ReadOnlySpan<double> {name} =>\n    [\n{lines}    ];\n"


def constant(name, meaning, value):
    return f"    /// <summary>{meaning}.</summary>\n    public const double {name} = {float(value)!r};\n"


def members():
    ln2_high = mp.floor(mp.ln2 * 2**40) / 2**40
    reach = mp.ln2 * mpf("1.0001")
    yield constant("Ln2High", "The first 40 bits of log 2, so that its product with an exponent is exact", ln2_high)
    yield constant("Ln2Low", "The rest of log 2", mp.ln2 - ln2_high)
    yield constant("Log2E", "1/log 2", 1 / mp.ln2)
    yield constant("LogRootTwoPi", "log √(2π)", mp.log(2 * mp.pi) / 2)
    yield constant("MillsSplit", "Where the two fits of the Mills ratio meet", MILLS_SPLIT)
    yield constant("QuantileSplit", "The value of 4p(1 − p) where the two fits of the quantile meet", mp.exp(-QUANTILE_SPLIT))
    yield table("Exp", "(eʳ − 1 − r)/r² for |r| ≤ (log 2)/2", lambda r: (mp.expm1(r) - r) / r**2, nodes(-reach / 2, reach / 2, 80), 10)
    yield table("Log", "(2·atanh(s)/s − 2)/s², in s², for |s| ≤ 3 − √8",
                lambda t: (2 * mp.atanh(mp.sqrt(t)) / mp.sqrt(t) - 2) / t, nodes(0, mpf("0.0295"), 60), 6)
    yield table("Gaussian", "exp(−r/2)/√(2π) for |r| ≤ log 2", lambda r: mp.exp(-r / 2) * mp.npdf(0), nodes(-reach, reach, 80), 10)
    yield table("NearMills", f"The Mills ratio on [0, {MILLS_SPLIT}]", mills, nodes(0, MILLS_SPLIT, 120, pole=-3), 7, 8, monic=True)
    yield table("FarMills", f"x times the Mills ratio, in 1/x², from {MILLS_SPLIT} up",
                lambda t: mills(1 / mp.sqrt(t)) / mp.sqrt(t), nodes(0, mpf(1) / MILLS_SPLIT**2, 80), 4, 4)
    yield paired_table("PairedMills", "The Mills ratio on [0, 54], in pairs of doubles", mills, nodes(0, 54, 100, pole=-3), 13, 14)
    yield table("NearQuantile", f"Φ⁻¹(p)/(p − ½), in w = −log(4p(1 − p)), for w ≤ {QUANTILE_SPLIT}",
                quantile_ratio, nodes(0, QUANTILE_SPLIT, 100, pole=-6), 9, 9)
    yield table("FarQuantile", "−Φ⁻¹(p), in r = √(−log p) − 2.75, for r from 0 to 24.55",
                lambda r: tail_quantile(-((r + 2.75) ** 2)), nodes(0, mpf("24.55"), 120, pole=-3), 10, 9)


def main():
    text = (
        "// Written by scripts/fit_kernels.py. Change that script, not this file.\n"
        "namespace Expansions.Codegen;\n\n"
        "/// <summary>The constants of the kernels. Coefficients run from the constant term up; errors include their rounding.</summary>\n"
        "internal static class Fitted\n{\n" + "\n".join(members()) + "}\n"
    )
    if sys.argv[1:] != ["--check"]:
        TARGET.write_text(text, encoding="utf-8")
    elif TARGET.read_text(encoding="utf-8") != text:
        sys.exit(f"{TARGET.name} is not what this script writes; run it without --check")


if __name__ == "__main__":
    main()
