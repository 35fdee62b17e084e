"""Mean settlements between rectangles and parts of piles in a half-space, after Love and Mindlin."""
import itertools

import numpy as np

from .common import Box, apart, area_of, box_points, gauss

Span = tuple[float, float]  # of depth; a tip's has no length


def arsinh_term(a: float, b: float) -> float:
    return float(a * np.arcsinh(b / abs(a))) if a else 0.0


def mean_inverse_distance(a: Box, b: Box) -> float:
    """Between two rectangles, of which the first may be a point."""
    total = 0.0
    if area_of(a) == 0:
        for i, j in itertools.product((0, 1), repeat=2):
            x, y = b[i] - a[0], b[2 + j] - a[2]
            total += (-1) ** (i + j) * (arsinh_term(x, y) + arsinh_term(y, x))
        return total / area_of(b)
    for i, j, k, n in itertools.product((0, 1), repeat=4):
        x, y = a[i] - b[j], a[2 + k] - b[2 + n]
        term = x * y * (arsinh_term(x, y) + arsinh_term(y, x)) / 2 - (x * x + y * y) ** 1.5 / 6
        total += (-1) ** (i + j + k + n) * term
    return total / (area_of(a) * area_of(b))


def mindlin(r: np.ndarray, a: Span, b: Span, nu: float) -> np.ndarray:
    """E times the mean settlement over one span, for a unit force spread over the other at the distance r."""
    a, b = sorted((a, b), key=lambda span: span[0] - span[1])
    k = 3 - 4 * nu

    def direct(d: float, integrals: int) -> np.ndarray:
        slant, arc = np.hypot(r, d), np.arcsinh(d / r)
        forms = k / slant + d * d / slant**3, (k + 1) * arc - d / slant, (k + 1) * d * arc - (k + 2) * slant
        return forms[integrals]

    def differences(span: Span) -> list[tuple[float, float]]:
        size = span[1] - span[0]
        return [(span[1], 1 / size), (span[0], -1 / size)] if size else [(span[0], 1)]

    spans = sum(span[1] > span[0] for span in (a, b))
    total = sum(u * v * direct(z - c, spans) for z, u in differences(a) for c, v in differences(b))
    total *= -1 if spans == 2 else 1
    at, weights = gauss(4, [0, 0.03, 0.2, 1])
    z, c = (a[0] + at * (a[1] - a[0]))[:, None, None], (b[0] + at * (b[1] - b[0]))[None, :, None]
    s, slant = z + c, np.hypot(r, z + c)
    image = (8 * (1 - nu) ** 2 - k) / slant + (k * s * s - 2 * c * z) / slant**3 + 6 * c * z * s * s / slant**5
    return (total + np.einsum("i,j,ijk", weights, weights, image)) * (1 + nu) / (8 * np.pi * (1 - nu))


def within_pile(radius: float, a: Span, b: Span, nu: float) -> float:
    """A shaft is a ring and a tip a disc. Each pair has its distribution of distances."""
    angle, weights = gauss(6, [0, *(np.pi / 2 * 0.5 ** np.arange(14, -1, -1))])
    t = np.sin(angle)
    densities = 2 / np.pi / np.cos(angle), 8 / np.pi * t * np.arccos(t)
    lens = 16 / np.pi * t * (np.arccos(t) - t * np.cos(angle))
    density = (*densities, lens)[sum(span[0] == span[1] for span in (a, b))]
    return float((weights * np.cos(angle) * density) @ mindlin(2 * radius * t, a, b, nu))


def pile_to_box(at: np.ndarray, radius: float, spans: list[Span], box: Box, nu: float) -> np.ndarray:
    """By reciprocity, from Boussinesq's settlement along the shaft."""
    points, weights = box_points(box, 8)
    angles = (np.arange(12) + 0.37) * np.pi / 6
    r = apart(at + radius * np.c_[np.cos(angles), np.sin(angles)], points)
    rows = []
    for top, bottom in spans:
        ends = [(3 - 2 * nu) * np.arcsinh(z / r) - z / np.hypot(r, z) for z in (top, max(bottom, top + 1e-6))]
        rows.append(((ends[1] - ends[0]) @ weights).mean() / max(bottom - top, 1e-6))
    return np.array(rows) * (1 + nu) / (2 * np.pi)
