"""The paper's figures 5 and 6, drawn from the model."""

from itertools import product
from typing import TYPE_CHECKING

from spatialmw.city.model.illustration import RISE, two_markets
from spatialmw.report.document import Figure, Section
from spatialmw.report.figures import COLOURS, INK, MUTED

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

RECRUITING_COSTS = (0.25, 0.025)


def illustration() -> Section:
    cases = {cost: two_markets(cost) for cost in RECRUITING_COSTS}

    def draw(canvas: "Canvas") -> None:
        panels = canvas.subplots(2, 2, sharex=True, sharey=True).ravel()
        for axes, (cost, location) in zip(panels, product(cases, "12"), strict=True):
            for state, dashes in (("before", "-"), ("after", "--")):
                own = cases[cost][(cases[cost]["state"] == state) & (cases[cost]["location"] == location)]
                for name, colour in (("supply", COLOURS[0]), ("demand", COLOURS[1]), ("seekers", MUTED)):
                    axes.plot(own[name], own["tightness"], dashes, color=colour, label=f"{name.capitalize()} {state}")
                axes.plot(own["jobs"].iloc[0], own["equilibrium"].iloc[0], "o", color=INK, markersize=4)
            axes.set(title=f"Location {location}; recruiting costs {100 * cost:g}% of pay", xlim=(75, 112), ylim=(0, 2))
        canvas.supxlabel("Workers", y=0.11, fontsize=10)
        canvas.supylabel("Tightness, over its baseline", fontsize=10)
        canvas.subplots_adjust(0.09, 0.2, 0.98, 0.94, 0.08, 0.25)
        canvas.legend(handles=[panels[0].lines[i] for i in (0, 4, 1, 5, 2, 6)], loc="lower center", ncols=3)

    caption = (
        f"Location 1 raises its wage by {RISE:g}%. The unemployed are the gap from a dot to the seekers. Jobs there "
        "grow only if easier recruiting saves more than the rise costs; the paper's cost is the lower row's"
    )
    return Section("A rise in two locations", [Figure("two_markets", caption, draw, 5.6)], simulated=True, folded=True)
