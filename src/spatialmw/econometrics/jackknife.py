"""A jackknife over groups, such as states, when each comparison in the data involves two of them.

With the effects removed, the estimate solves Σ z'(y − xβ) = 0 over comparisons. Leaving out a set g of them moves it
by d_g = (z'x − z_g'x_g)⁻¹ z_g'e_g. Leaving out each group in turn counts every link between two groups twice, so

    V = Σ_links d d' + [Σ_groups d d' − 2 Σ_links d d']₊

where ₊ sets negative eigenvalues to zero: the links' own variance, and the covariance of those that share a group.
This is the dyadic variance of Aronow, Samii and Assenova (2015), with jackknife steps in place of scores. Without links
it is the ordinary cluster jackknife. The degrees of freedom count the groups by their share of the identifying
variation (Carter, Schnepel and Steigerwald 2017).
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.econometrics.covariance import masked
from spatialmw.econometrics.effects import Grouping, codes_of
from spatialmw.econometrics.fit import Jackknife
from spatialmw.numerics.arrays import Floats, Ints, Mask


@dataclass(frozen=True)
class LeaveOut:
    """`group` names each row's group. A row also involves `partner`, or is compared with the others in its cell of
    `within`, which must be one of the regression's effects."""

    group: str
    partner: str | None = None
    within: Grouping | None = None


@dataclass(frozen=True)
class Links:
    """A sample's comparisons, sorted by the two groups that each involves."""

    blocks: list[Ints]  # the comparisons of each link
    member: Mask  # [group, link]
    compared: tuple[Ints, Ints, Ints] | None  # each row's cell, and the two rows of each comparison

    @classmethod
    def of(cls, sample: pd.DataFrame, scheme: LeaveOut) -> "Links":
        codes, names = pd.factorize(pd.concat([sample[scheme.group], sample[scheme.partner or scheme.group]]))
        (one, other), compared = np.split(codes, 2), None
        if scheme.within:
            cell = codes_of(sample, scheme.within)
            compared = (cell, *_comparisons(cell))
            one, other = one[compared[1]], one[compared[2]]
        links, link = np.unique(np.minimum(one, other) * len(names) + np.maximum(one, other), return_inverse=True)
        member = (np.array(np.divmod(links, len(names)))[:, None] == np.arange(len(names))[:, None]).any(axis=0)
        return cls(np.split(np.argsort(link), np.cumsum(np.bincount(link))[:-1]), member, compared)

    def jackknife(
        self, z: Floats, x: Floats, residual: Floats, weight: Floats, basis: Floats, identified: Mask
    ) -> Jackknife:
        """`z` and `x` are [row, combination], free of the effects, and `basis` [term, combination] gives the terms.

        A term has no variance if one group holds all the variation that identifies it.
        """
        # In coordinates where z'x is the identity, a set's own z'x is its share of the variation.
        whiten = np.linalg.inv(np.linalg.cholesky((z * weight[:, None]).T @ x)).T
        z, columns, basis = z @ whiten, np.column_stack([x @ whiten, residual]), basis @ whiten
        if self.compared:
            cell, first, second = self.compared
            z, columns = z[first] - z[second], columns[first] - columns[second]
            weight = weight[first] * weight[second] / np.bincount(cell, weight)[cell[first]]
        z = z * weight[:, None]
        by_link = np.array([z[rows].T @ columns[rows] for rows in self.blocks])
        by_group = np.tensordot(self.member.astype(float), by_link, 1)
        (own, _), (shared, lost) = _steps(by_link[self.member.sum(axis=0) == 2], basis), _steps(by_group, basis)
        values, vectors = np.linalg.eigh(shared - 2 * own)
        covariance = basis @ (own + (vectors * np.maximum(values, 0)) @ vectors.T) @ basis.T

        shares = np.einsum("ti,gij,tj->gt", basis, by_group[:, :, :-1], basis)
        with np.errstate(invalid="ignore"):
            effective = shares.sum(axis=0) ** 2 / (shares**2).sum(axis=0)
        usable = identified & ~lost
        degrees = np.where(usable, np.maximum(effective - 1, 1), np.nan)
        return Jackknife(masked(effective, covariance, usable)[1], degrees)


def _comparisons(cell: Ints) -> tuple[Ints, Ints]:
    """Every two rows of a cell. Σ w (x − x̄)(y − ȳ) over a cell is Σ w w' (x − x')(y − y') / Σ w over these."""
    rows = pd.DataFrame({"cell": cell, "row": np.arange(len(cell))})
    first, second = rows.merge(rows, on="cell")[["row_x", "row_y"]].to_numpy().T
    return first[first < second], second[first < second]


def _steps(sums: Floats, basis: Floats) -> tuple[Floats, Mask]:
    """Σ d d' over the sets whose [z'x, z'e] are `sums`, and the terms that the loss of one leaves unidentified."""
    left, values, right = np.linalg.svd(np.eye(sums.shape[1]) - sums[:, :, :-1])
    gone = values < 1e-8
    steps = np.einsum("gki,gk,gjk,gj->gi", right, ~gone / np.maximum(values, 1e-8), left, sums[:, :, -1])
    lost = ((right[gone] @ basis.T) ** 2).sum(axis=0) > 1e-8 * (basis**2).sum(axis=1)
    return steps.T @ steps, lost
