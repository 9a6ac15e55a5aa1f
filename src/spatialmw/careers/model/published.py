"""The model columns of Tables 6, 7, 9 and 10 in Baum-Snow and Pavan (2010), beside ours."""

import numpy as np
import pandas as pd

from spatialmw.careers.model.counterfactual import decompose
from spatialmw.careers.model.presets import preset
from spatialmw.careers.model.simulate import simulate
from spatialmw.careers.model.solve import solve

# In the order of `Panel.mobility` and of `decompose`.
_MOBILITY = {
    "college": """7.1 5.1 2.0 1.8  4.0 4.3 4.8  1.7 1.8 1.6  5.7 4.7 5.9
                  11.6 9.7 7.2  10.6 18.1 11.7  8.0 10.6 12.6""",
    "high_school": """11.0 6.2 4.8 1.4  5.8 5.8 5.6  4.6 4.4 4.6  5.8 5.5 5.0
                      25.7 12.4 8.9  13.7 13.6 7.5  7.4 5.7 5.0""",
}
_PREMIA = {
    "college": """.14 .09  .13 .14  .15 .15  .06 -.09   .02 -.07
                  .17 .17  .15 .24  .19 .16  .08 -.03   .05 -.01""",
    "high_school": """.09 .04  .12 .05  .13 .08  .05 -.08  -.05 -.09
                      .10 .03  .15 .06  .13 .05  .05 -.10  -.04 -.11""",
}
USED_TO_SET = {
    "college: job to unemployment": "σU",
    "high_school: job to unemployment": "σU",
    **{f"high_school: {item}": "γ" for item in ("moves", "small to small", "medium to medium", "large to large")},
    "high_school: baseline, free mobility, large": "θ in large places",
}
# What the rounding of Table A1's parameters can explain.
_ALLOWED, _ALLOWED_MONTHS = {"Table 6": 0.4, "Table 7": 2.5, "Table 9": 0.045, "Table 10": 0.025}, 0.3
_EFFECT_ROUNDING, _EFFECT_SHARE = 0.01, 0.1  # a published effect is a difference of two figures with two decimals


def versus_published(careers: int, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each cell, with a counterfactual's effect on the premium; and the decomposition of each sample, by `group`."""
    parts, decompositions = [], []
    for sample, number in (("college", 9), ("high_school", 10)):
        mobility = simulate(solve(preset(sample)), careers, seed).mobility().rename(columns={"value": "ours"})
        premia = decompose(preset(sample), careers, seed)
        items = premia["experiment"] + ", " + premia["mobility"] + " mobility, " + premia["size"]
        printed = np.array(_PREMIA[sample].split(), float).reshape(2, -1, 2)  # mobility, experiment, size
        effects = premia[["change"]].rename(columns={"change": "our_effect"})
        effects["published_effect"] = (printed - printed[:, :1]).round(2).ravel()
        effects = effects.where(premia["experiment"] != "baseline")
        rows = pd.concat([mobility, effects.assign(table=number, item=items, ours=premia["premium"])])
        rows["published"] = [*map(float, _MOBILITY[sample].split()), *printed.ravel()]
        parts.append(rows.assign(table="Table " + rows["table"].astype(str), item=f"{sample}: " + rows["item"]))
        decompositions.append(premia.assign(group=sample))
    cells = pd.concat(parts, ignore_index=True)
    cells["comment"] = cells["item"].map(dict.fromkeys(USED_TO_SET, "Used to set a parameter: not a test"))
    cells = cells[["table", "item", "published", "ours", "comment", "published_effect", "our_effect"]]
    return cells.assign(matched=matches(cells)), pd.concat(decompositions, ignore_index=True)


def matches(cells: pd.DataFrame) -> pd.Series:
    """A counterfactual must match in its effect too. It is blank where it does, but no effect at all would as well."""
    allowed = cells["table"].map(_ALLOWED).mask(cells["item"].str.contains("months"), _ALLOWED_MONTHS)
    effect = cells["published_effect"]
    slack = _EFFECT_ROUNDING + _EFFECT_SHARE * effect.abs()
    matched = (cells["ours"] - cells["published"]).abs() <= allowed
    matched &= effect.isna() | ((cells["our_effect"] - effect).abs() <= slack)
    return matched.astype("boolean").mask(matched & (effect.abs() <= slack))
