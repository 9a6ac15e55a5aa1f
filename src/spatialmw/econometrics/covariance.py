"""Which coefficients are identified, and their robust or multi-way clustered covariance."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from spatialmw.numerics.arrays import Floats, Ints, Mask, sum_by

NEGLIGIBLE = 1e-7  # variation left in a column, relative to its size before the effects were removed


def identify(columns: Floats, size: Floats) -> tuple[Floats, Mask]:
    """A basis [term, rank] of the combinations that vary, and the terms that can be told from all the others."""
    scale = np.where(size > 0, size, 1.0)
    _, values, vectors = np.linalg.svd(columns / scale, full_matrices=False)
    spanning = vectors[values > NEGLIGIBLE].T
    return spanning / scale[:, None], (spanning**2).sum(axis=1) > 1 - 1e-8


def sandwich(bread: Floats, scores: Floats, clusters: Sequence[Ints], parameters: int) -> tuple[Floats, int, int]:
    """The covariance, the fewest clusters and the degrees of freedom. `scores` is [row, term].

    Several dimensions combine by inclusion and exclusion (Cameron, Gelbach and Miller 2011), with negative
    eigenvalues set to zero. Small-sample factors are fixest's. NaN with one cluster or no freedom left.
    """
    rows, influence = len(scores), scores @ bread.T
    fewest = min((int(codes.max()) + 1 for codes in clusters), default=0)
    if rows <= parameters or fewest == 1:
        return np.full((len(bread), len(bread)), np.nan), fewest, 1
    if not clusters:
        return influence.T @ influence * rows / (rows - parameters), 0, rows - parameters
    covariance = np.zeros((len(bread), len(bread)))
    for order in range(1, len(clusters) + 1):
        for chosen in combinations(clusters, order):
            joint = chosen[0]
            for codes in chosen[1:]:
                joint = np.unique(joint * (codes.max() + 1) + codes, return_inverse=True)[1]
            sums = sum_by(influence.T, joint, 0)
            covariance -= (-1) ** order * sums @ sums.T
    values, vectors = np.linalg.eigh(covariance)
    if len(clusters) > 1 and values.min() < 0:
        covariance = (vectors * np.maximum(values, 0)) @ vectors.T
    return covariance * (rows - 1) / (rows - parameters) * fewest / (fewest - 1), fewest, fewest - 1


def masked(coefficients: Floats, covariance: Floats, identified: Mask) -> tuple[Floats, Floats]:
    return np.where(identified, coefficients, np.nan), np.where(np.outer(identified, identified), covariance, np.nan)
