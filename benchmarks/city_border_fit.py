"""How often `bite_from: border` finds a bite: 5% more in each county of config/us_cities.yaml, in its commuting zone.

The flows are those of a finished national study, and ε is each zone's own.
"""

from pathlib import Path

import click
import pandas as pd
import yaml

from spatialmw import InputError
from spatialmw.city import Parameters, Shock, build_economy, calibrate_bite, estimate_epsilon, solve_changes
from spatialmw.city.model.calibrate import border_contrast
from spatialmw.city.settings.policy import PUBLISHED_BORDER_ELASTICITY
from spatialmw.config.files import TableFile
from spatialmw.data.commuting_zones import read_commuting_zones, zones_of


@click.command(help=__doc__)
@click.option("--tables", type=Path, default="results/us_minimum_wage/national")
@click.option("--data-dir", type=Path, default="data/raw")
def main(tables: Path, data_dir: Path) -> None:
    if not (tables / "flows.parquet").is_file():
        print(f"Skipped: {tables} has no flows. Run config/us_minimum_wage.yaml first.")
        return
    flows, locations, labor = (pd.read_parquet(tables / f"{name}.parquet") for name in ("flows", "locations", "labor"))
    source = TableFile(path=data_dir / "commuting_zones/czlma903.xls", sheet="CZLMA903")
    zones, rows = pd.Series(zones_of(read_commuting_zones(source), locations["id"])), []
    for county in yaml.safe_load(Path("config/us_cities.yaml").read_text())["city"]["many_cities"]["counties"]:
        ids = zones.index[zones == zones[county]]
        own = flows[flows["residence"].isin(ids) & flows["workplace"].isin(ids)]
        economy = build_economy(own, locations[locations["id"].isin(ids)], labor[labor["id"].isin(ids)])
        try:
            parameters = Parameters(epsilon=estimate_epsilon(economy).coefficients[0])
        except InputError:
            print(f"{county}: ε cannot be estimated from {len(ids)} counties")
            continue
        rise = [Shock(variable="minimum_wage", where=(county,), percent=5)]
        result = solve_changes(economy, parameters, rise)
        row = {"county": county, "epsilon": parameters.epsilon, "bite": calibrate_bite(economy, parameters, rise).bite}
        rows.append(row | {f"{km:g} km": border_contrast(result, km) for km in (5.5, 11, 22, 900)})
    table = pd.DataFrame(rows).astype({"bite": float})
    print(table.round(2).to_string(index=False))
    print(f"A bite fits in {table['bite'].count()} of {len(table)}; its quartiles are", end=" ")
    print(*table["bite"].quantile([0.25, 0.5, 0.75]).round(2))
    reached = (table.filter(like="km") <= PUBLISHED_BORDER_ELASTICITY).sum().to_dict()
    print(f"At a bite of one, the elasticity is reached with trips cut to {reached}")


if __name__ == "__main__":
    main()
