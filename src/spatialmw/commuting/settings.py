"""Parameters, shocks, scenario and study. Defaults are those of Monte, Redding and Rossi-Hansberg (2015)."""

import math
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, StringConstraints, model_validator

from spatialmw.config.base import Code, Codes, Number, OneOrMany, Positive, Replaceable, Settings, Unbounded
from spatialmw.config.files import TableFile
from spatialmw.config.scenario import Scenario
from spatialmw.config.solver import Solver


class Parameters(Replaceable):
    epsilon: Annotated[Number, Field(gt=1)] = 3.3
    sigma: Annotated[Number, Field(gt=1)] = 4.0
    goods_share: Annotated[Number, Field(gt=0, le=1)] = 0.6
    # Of trade flows, which fall with distance. Papers print it with either sign.
    distance_elasticity: Annotated[Number, Field(ge=-10, le=10), AfterValidator(abs)] = 1.29
    own_distance: Positive = 2 / 3  # in radii of a disc with the location's area
    housing_elasticity: Annotated[Number, Field(ge=0)] = 0.0
    agglomeration: Annotated[Number, Field(gt=-1, lt=1)] = 0.0


class Shock(Settings):
    variable: Literal["productivity", "trade_cost", "commuting_cost", "amenity"]
    where: Codes | None = None
    percent: Annotated[Unbounded, Field(gt=-100)]

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if self.percent == math.inf and not self.variable.endswith("_cost"):
            raise ValueError("only a cost can rise by `.inf`. Give a finite percent")
        return self


class CommutingTables(Settings):
    flows: TableFile | None = None
    locations: TableFile | None = None
    trade_shares: TableFile | None = None
    economy: TableFile | None = None
    boundaries: TableFile | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.economy and (self.flows or self.locations or self.trade_shares):
            raise ValueError("a saved `economy` holds its own tables. Remove it, or remove the tables")
        if not self.economy and not (self.flows and self.locations):
            raise ValueError("give both `flows` and `locations`, or a saved `economy`")
        return self


class CommutingScenario(Scenario):
    data: CommutingTables
    parameters: Parameters = Field(default_factory=Parameters)
    shocks: tuple[Shock, ...] = ()


STATES = (
    "AK AL AR AZ CA CO CT DC DE FL GA HI IA ID IL IN KS KY LA MA MD ME MI MN MO MS MT NC ND NE NH NJ NM NV NY OH OK "
    "OR PA RI SC SD TN TX UT VA VT WA WI WV WY"
)
State = Annotated[str, StringConstraints(pattern=r"^[A-Za-z]{2}$", to_upper=True)]
Percent = Annotated[Number, Field(gt=0, le=100)]


def _file(path: str) -> TableFile:
    return TableFile(path=Path(path))


class Inputs(Settings):
    """An exercise whose input is null is left out."""

    profiles: TableFile = _file("bea/CAINC30/CAINC30_{state}_1969_2018.csv.gz")
    jobs: TableFile | None = None  # CAEMP25N, for profiles without line 240
    flows: TableFile = _file("acs_commuting/jtw2009_2013.csv.gz")
    gazetteer: TableFile = _file("gazetteer/Gaz_counties_national.txt")
    commuting_zones: TableFile = _file("commuting_zones/cz00_eqv_v1.xls")
    boundaries: TableFile = _file("boundaries/cb_2018_us_county_20m.zip")
    area_shipments: TableFile | None = _file("cfs/cfs2007_area_pairs_by_mode.csv")
    county_areas: TableFile = _file("cfs/cfs2007_county_to_area.csv")
    state_shipments: TableFile | None = _file("cfs/CFS_Xijk.dta")
    house_values: TableFile | None = _file("housing/county_house_value_acs2006_2010.csv")
    manufacturing: TableFile | None = _file("housing/county_house_value_acs2006_2010.csv")


class Sectors(Settings):
    """National productivity growth by sector, and manufacturing's share of jobs (appendix A.8.2)."""

    manufacturing_percent: Percent = 6.2
    other_percent: Percent = 3.1
    manufacturing_share: Annotated[Number, Field(gt=0, lt=1)] = 0.11


class Sources(Settings):
    """What the fitted economy depends on."""

    year: Annotated[int, Field(ge=1969)] = 2007
    shipments_year: int = 2007
    states: Annotated[tuple[State, ...], Field(min_length=1), OneOrMany] = tuple(STATES.split())
    inputs: Inputs = Field(default_factory=Inputs)
    longest_commute_km: Positive = 120.0
    deficits: bool = False
    parameters: Parameters = Field(default_factory=Parameters)

    @model_validator(mode="after")
    def _deficits_have_data(self) -> Self:
        if self.deficits and self.inputs.state_shipments is None:
            raise ValueError("deficits come from inputs.state_shipments. Name that file, or set `deficits: false`")
        return self

    def profiles(self) -> list[TableFile]:
        """The BEA's tables: of each, one file a state, or one for all if its name has no `{state}`."""
        return [
            pattern.model_copy(update={"path": Path(path)})
            for pattern in filter(None, (self.inputs.profiles, self.inputs.jobs))
            for path in dict.fromkeys(str(pattern.path).replace("{state}", state) for state in self.states)
        ]

    def files(self) -> list[Path]:
        unread = {"profiles", "jobs"} | (set() if self.inputs.area_shipments else {"county_areas"})
        others = [file for name, file in self.inputs if file and name not in unread]
        return list(dict.fromkeys(file.path for file in (*self.profiles(), *others)))


class CommutingStudy(Sources):
    sweep_percent: Percent = 5.0
    sectors: Sectors = Field(default_factory=Sectors)
    close_up: Code | None = None  # by default, the county that draws most commuters
    solver: Solver = Solver(tolerance=1e-8)


# The Census Bureau has assigned none of these postal codes, nor state codes 94 to 97.
DEMO_STATES = {"XD": "94", "XE": "95", "XF": "96", "XG": "97"}
DEMO_INPUTS = Inputs(
    profiles=_file("national/CAINC30_{state}.csv"),
    flows=_file("national/county_flows.csv"),
    gazetteer=_file("national/gazetteer.txt"),
    commuting_zones=_file("national/commuting_zones.csv"),
    boundaries=_file("national/counties.geojson"),
    area_shipments=_file("national/area_shipments.csv"),
    county_areas=_file("national/county_areas.csv"),
    state_shipments=_file("national/state_shipments.csv"),
    house_values=_file("national/county_facts.csv"),
    manufacturing=_file("national/county_facts.csv"),
)
