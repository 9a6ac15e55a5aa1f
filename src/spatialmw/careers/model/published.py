"""The model columns of Tables 6, 7, 9 and 10 in Baum-Snow and Pavan (2010), beside ours."""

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
_USED = {
    "college": ("job to unemployment",),
    "high_school": (
        *("job to unemployment", "moves", "small to small", "medium to medium", "large to large"),
        "baseline, free mobility, large",
    ),
}


def versus_published(careers: int, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """table, item, published, ours and a comment; and the decomposition of each sample, by `group`."""
    parts, decompositions = [], []
    for sample, number in (("college", 9), ("high_school", 10)):
        mobility = simulate(solve(preset(sample)), careers, seed).mobility().rename(columns={"value": "ours"})
        premia = decompose(preset(sample), careers, seed)
        items = premia["experiment"] + ", " + premia["mobility"] + " mobility, " + premia["size"]
        rows = pd.concat([mobility, pd.DataFrame({"table": number, "item": items, "ours": premia["premium"]})])
        rows["published"] = [float(cell) for cell in f"{_MOBILITY[sample]} {_PREMIA[sample]}".split()]
        rows["comment"] = rows["item"].map(dict.fromkeys(_USED[sample], "Used to set a parameter: not a test"))
        parts.append(rows.assign(table="Table " + rows["table"].astype(str), item=f"{sample}: " + rows["item"]))
        decompositions.append(premia.assign(group=sample))
    columns = ["table", "item", "published", "ours", "comment"]
    return pd.concat(parts, ignore_index=True)[columns], pd.concat(decompositions, ignore_index=True)
