"""The paper's Figures 1 to 3, which illustrate the model. It does not state their parameters, so these are ours."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from spatialmw.regional.model.normal import NormalMarket, density
from spatialmw.report import formats
from spatialmw.report.document import Figure
from spatialmw.report.figures import COLOURS, INK, MUTED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

Change = tuple[NormalMarket, NormalMarket]
WAGES = np.linspace(-1.8, 1.6, 700)


def _market(mu: float = 0.0, sigma: float = 0.55, minimum: float = -1.0) -> NormalMarket:
    return NormalMarket(np.array([mu]), np.array([sigma]), np.array([minimum]), markdown=1)


# Each row of a figure, and its two markets before and after.
VARIATION: dict[str, list[Change]] = {
    "Good: B's wages rise": [(_market(), _market(mu, minimum=-0.6)) for mu in (0, 0.4)],
    "Bad: B is less unequal": [(_market(0, sigma), _market(0, sigma, -0.6)) for sigma in (0.55, 0.25)],
    "Bad: A's dispersion falls": [(_market(0, 0.55, -0.6), _market(0, sigma, -0.6)) for sigma in (0.4, 0.55)],
}
DECLINE: dict[str, list[Change]] = {
    name: [(_market(mu, 0.6), _market(mu, sigma, -0.9)) for sigma in (0.6, 0.4)]
    for name, mu in (("Low wages", -0.3), ("High wages", 0.3))
}


def changes(before: NormalMarket, after: NormalMarket) -> dict[str, float]:
    def measures(market: NormalMarket) -> np.ndarray:
        median = market.quantile(0.5)
        return np.concatenate([market.minimum - median, market.quantile(0.25) - median, market.employment])

    return dict(zip(("mw − p50", "p25 − p50", "employment"), measures(after) - measures(before), strict=True))


def _latent(market: NormalMarket) -> np.ndarray:
    return density((WAGES - market.mu) / market.sigma) / market.sigma


def _shade(axes: "Axes", market: NormalMarket) -> None:
    latent, above = _latent(market), WAGES - market.minimum
    cut = np.log(market.markdown)
    axes.fill_between(WAGES, latent, where=above >= 0, color=MUTED, alpha=0.3, linewidth=0, label="Unaffected")
    axes.fill_between(WAGES, latent, where=above < cut, color=COLOURS[1], linewidth=0, label="Jobs lost")
    if market.extra_base:
        raised, left = (above >= cut) & (above < 0), 1 - above / market.extra_base
        axes.fill_between(WAGES, latent, where=raised, color=COLOURS[0], linewidth=0, label="Raised to the minimum")
        top = latent + 2 * market.extra * left / market.extra_base
        axes.fill_between(WAGES, latent, top, where=(above >= 0) & (left > 0), color=COLOURS[2], label="Extra jobs")
    axes.axvline(market.minimum[0], color=INK, linewidth=1, label="Minimum")
    axes.set(yticks=[], ylim=(0, None))
    axes.grid(visible=False)


def _finish(canvas: "Canvas", height: float) -> None:
    canvas.subplots_adjust(0.06, 0.85 / height, 0.99, 1 - 0.35 / height, wspace=0.05, hspace=0.4)
    canvas.legend(*canvas.axes[0].get_legend_handles_labels(), loc="lower center", ncols=5)
    for axes in canvas.axes[-2:]:
        axes.set_xlabel("Latent log wage")


def _grid(name: str, caption: str, rows: dict[str, list[Change]], heads: list[str], shown: list[str]) -> Figure:
    height = 1.0 + 1.6 * len(rows)

    def draw(canvas: "Canvas") -> None:
        for pair, (label, row) in zip(
            canvas.subplots(len(rows), 2, sharex=True, sharey="row"), rows.items(), strict=True
        ):
            for axes, head, (before, after) in zip(pair, heads, row, strict=True):
                old = np.where(before.minimum <= WAGES, _latent(before), 0)
                axes.plot(WAGES, old, "--", color=INK, linewidth=0.8, label="Jobs before")
                _shade(axes, after)
                axes.set_ylim(0, 1.05 * max(_latent(market).max() for change in row for market in change))
                moved = ", ".join(f"Δ({key}) = {formats.decimal(changes(before, after)[key], 3)}" for key in shown)
                axes.set_title(f"{head}: {moved}", fontsize=9)
            pair[0].set_ylabel(label, fontsize=8)
        _finish(canvas, height)

    return Figure(name, caption, draw, height)


def illustrations() -> list[Figure]:
    def draw(canvas: "Canvas") -> None:
        for axes, title, mu in zip(canvas.subplots(1, 2, sharey=True), ("Low", "High"), (-0.2, 0.2), strict=True):
            _shade(axes, replace(_market(mu, minimum=-0.7), markdown=0.7, extra_base=0.25, extra_height=1.4))
            axes.set(title=f"{title} wages", ylim=(0, 1.25))
        _finish(canvas, 3.0)

    good = "Good and bad variation in the effective minimum, between regions A and B (Figure 1)"
    decline = "A fall in dispersion everywhere hides the jobs lost where wages are low (Figure 3)"
    return [
        _grid("regional_variation", good, VARIATION, ["A", "B"], ["mw − p50", "p25 − p50"]),
        Figure("regional_model", "What a minimum does in the Normal-markdown model (Figure 2)", draw, 3.0),
        _grid("regional_decline", decline, DECLINE, ["The rise alone", "With less dispersion"], ["employment"]),
    ]
