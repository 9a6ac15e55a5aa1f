"""How far each design misses, why, and what it was aiming at."""

from collections.abc import Mapping
from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING, Any

import pandas as pd

from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Figure, Section, Table, Text
from spatialmw.report.figures import COLOURS, INK, MUTED
from spatialmw.report.ledger import ledger_tables

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_IN, _OUT = (f"Low-wage commuting {way} the treated area" for way in ("into", "out of"))
# Design → its label, and the outcome whose elasticity it is meant to estimate.
DESIGNS = {
    "border_panel": ("Border, other borders", _IN),
    "border_same_residence": ("Border, same residence", _IN),
    "border_same_workplace": ("Border, same workplace", _OUT),
    "pairs_workplace": ("Pairs, by workplace", "Low-wage jobs in treated places"),
    "pairs_residence": ("Pairs, by residence", "Treated places' residents in low-wage jobs"),
    "fraction_workplace": ("Fraction affected, by workplace", "All jobs in treated places"),
    "fraction_residence": ("Fraction affected, by residence", "Treated places' employed residents"),
    "fraction_residence_traced": ("Fraction affected, traced to jobs", "Treated places' employed residents"),
}
CONTROLS = {"near": "Within the band", "far": "Beyond the band", "both": "Both sides, pooled"}
_number = partial(formats.decimal, digits=3)
_SAMPLE: Columns = {"design": ("Design", lambda name: DESIGNS[name][0]), "band_km": ("Band, km", str)}
_RESULT: Columns = {
    "truth": ("True effect", _number),
    "estimate": ("Estimate", _number),
    "bias": ("Bias", _number),
    "commuting": ("From commuting", _number),
    "migration": ("From migration", _number),
    "cut_off": ("Left when cut off", _number),
}
_UNITS: Columns = {"treated_units": ("Treated", formats.count), "control_units": ("Controls", formats.count)}


def _narrowest(bias: pd.DataFrame) -> pd.DataFrame:
    # Rows run from the narrowest band, and from near controls to far ones.
    return bias[bias["controls"] != "both"].drop_duplicates("design")


def opening_section(experiments: Mapping[str, pd.DataFrame]) -> Section:
    """`experiments` maps each one's title to its table of biases."""
    rows = pd.concat([_narrowest(bias).assign(experiment=title) for title, bias in experiments.items()])
    worst, best = (rows.iloc[place] for place in (rows["bias"].abs().argmax(), rows["bias"].abs().argmin()))
    where = f" in “{worst['experiment']}”" if len(experiments) > 1 else ""
    lead = (
        f"Tried on a model, the regression design that misses most, “{DESIGNS[worst['design']][0]}”, "
        f"finds an elasticity of {_number(worst['estimate'])}{where} where the truth is {_number(worst['truth'])}."
    )
    rest = (
        f"Commuting shifts it by {_number(worst['commuting'])} and migration by {_number(worst['migration'])}. "
        f"The closest, “{DESIGNS[best['design']][0]}”, misses by {_number(abs(best['bias']))}."
    )
    caption = "What each design finds at its narrowest band, and the truth"
    figure = Figure("audit_misses", caption, partial(_draw_misses, rows=rows), 4.2)
    return Section("Design audit", [Text(lead, "lead"), Text(rest), figure], simulated=True, opening=True)


def _draw_misses(canvas: "Canvas", rows: pd.DataFrame) -> None:
    axes = canvas.add_axes((0.29, 0.13, 0.68, 0.76))
    designs = [design for design in DESIGNS if design in set(rows["design"])]
    groups = rows.groupby("experiment", sort=False)
    for place, ((title, own), colour) in enumerate(zip(groups, cycle(COLOURS))):
        y = -own["design"].map(designs.index) - 0.7 * (place - (len(groups) - 1) / 2) / len(groups)
        axes.hlines(y, own["truth"], own["estimate"], color=colour)
        axes.plot(own["truth"], y, "|", color=INK, markersize=12, markeredgewidth=2, label="_" * place + "Truth")
        axes.plot(own["estimate"], y, "o", color=colour, label=title if len(groups) > 1 else "Estimate")
    axes.set_yticks(range(0, -len(designs), -1), [DESIGNS[design][0] for design in designs], color=INK)
    axes.set_xlabel("Elasticity to the minimum wage")
    axes.grid(axis="y")
    canvas.legend(loc="upper center", ncols=3)


def experiment_section(name: str, title: str, record: Mapping[str, Any], bias: pd.DataFrame) -> Section:
    narrowest = _narrowest(bias)
    parameters = {key: formats.setting(float(value)) for key, value in record["parameters"].items()}
    setting = (
        f"The model of zone '{record['zone']}' raises the minimum wage by {record['percent']:g}% in "
        f"{record['treated']:,} of its {record['locations']:,} locations, with ε = {parameters['epsilon']}, bite "
        f"{parameters['bite']} and scale elasticity {parameters['scale_elasticity']}. Every figure is an elasticity "
        "to the minimum wage inside that model, and none is an estimate of a real policy's effect."
    )
    columns = {**_SAMPLE, "controls": ("Control group", CONTROLS.__getitem__), **_RESULT}
    split = "Bias is the estimate less the true effect, and the sum of the three columns after it."
    blocks: list[Block] = [
        Text(_answer(narrowest, bias), "lead"),
        Text(setting),
        Table(f"audit_{name}_narrowest", "Each design at its narrowest band", narrowest, columns, split),
        Figure(
            f"audit_{name}_bands",
            "Bias by band width and control group; scales differ",
            partial(_draw, bias=bias),
            height=5.2,
        ),
        Table(
            f"audit_{name}_bias",
            "Every band and control group",
            bias,
            columns | _UNITS,
            "Treated and controls count flows in the border designs, and locations in the others.",
            folded=True,
        ),
    ]
    return Section(f"Design audit: {title}", blocks, simulated=True, folded=True)


def _answer(narrowest: pd.DataFrame, bias: pd.DataFrame) -> str:
    worst = narrowest.iloc[narrowest["commuting"].abs().argmax()]
    text = (
        f"At the narrowest bands, commuting does most harm to “{DESIGNS[worst['design']][0]}”, which finds "
        f"{_number(worst['estimate'])} where the truth is {_number(worst['truth'])}: commuting shifts it by "
        f"{_number(worst['commuting'])} and migration by {_number(worst['migration'])}. With the controls cut off, "
        f"no design misses by more than {_number(bias['cut_off'].abs().max())} at any band."
    )
    for row in bias.query("controls == 'both' and design == 'border_same_residence'").head(1).to_dict("records"):
        text += (
            f" Pooling both sides of the border, as the published regressions do, gives {_number(row['estimate'])} "
            f"for in-commuters, whose true elasticity is {_number(row['truth'])}."
        )
    return text


def _draw(canvas: "Canvas", bias: pd.DataFrame) -> None:
    bands = sorted(bias["band_km"].unique(), key=lambda band: float(band.replace("none", "inf")))
    grid = canvas.subplots(3, 3, gridspec_kw={"left": 0.085, "right": 0.98, "top": 0.94, "hspace": 0.6, "wspace": 0.3})
    # A row for each family of designs; the pairs leave room for the legend.
    legend, lines = grid[1, 2], {}
    for axes, (design, (label, _)) in zip(
        [each for each in grid.flat if each is not legend], DESIGNS.items(), strict=True
    ):
        for (controls, text), colour, marker in zip(CONTROLS.items(), COLOURS, "os^", strict=False):
            rows = bias[(bias["design"] == design) & (bias["controls"] == controls)]
            if len(rows):
                across = rows["band_km"].map(bands.index)
                (lines[text],) = axes.plot(across, rows["bias"], color=colour, marker=marker, markersize=4)
        axes.axhline(0, color=MUTED, linewidth=0.8)
        axes.set_xticks(range(len(bands)), bands)
        axes.set_xlim(-0.3, len(bands) - 0.7)
        axes.locator_params(axis="y", nbins=4)
        axes.set_title(label)
    for axes in grid[:, 0]:
        axes.set_ylabel("Bias")
    for axes in grid[-1]:
        axes.set_xlabel("Band, km")
    legend.axis("off")
    legend.legend(lines.values(), lines, loc="center", title="Controls")


def method_section(notes: Mapping[str, Any]) -> Section:
    targets = pd.DataFrame(DESIGNS.values(), columns=["design", "outcome"])
    blocks: list[Block] = [
        Text(
            "A design's true effect is the mean elasticity among its own treated flows or places, against no rise "
            "anywhere. It uses the regression's own weights, so it changes with the sample. The panels hold "
            "the model's expected counts before and after the rise. Nothing else changes between the two years, so "
            "the audit says nothing of confounding trends."
        ),
        Table(
            "audit_targets",
            "What each design is meant to estimate",
            targets,
            {"design": ("Design", str), "outcome": ("The elasticity of", str)},
        ),
        Text(
            "Each design is run again with the border closed to commuters, and then with each side a zone of its "
            "own. The first step removes the bias from commuting and the second that from migration; what is left "
            "comes from the straight line of the fraction-affected design. In the border designs only the "
            "comparison flows are cut off. Pooling both sides also brings in flows from the treated side, which "
            "respond differently, and there the bias is not split."
        ),
        *ledger_tables(notes, "audit_"),
    ]
    return Section("Design audit: method and assumptions", blocks, simulated=True, folded=True)
