# LODES files, or a user's own flows → the zones' tables → ε → fundamentals → counterfactuals.
# Up to the fundamentals a job serves every zone, so that each raw file is read once.

import json

from spatialmw.city.demo.layout import demo_files
from spatialmw.city.plan import CityPlan
from spatialmw.city.many.plan import ManyCitiesPlan

DEMO_FILES = plan.will_simulate(demo_files(plan.data_dir)) if plan.study.demo else []
city = CityPlan(plan, plan.study.city)
many = ManyCitiesPlan(city, plan.study.city.many_cities) if plan.study.city.many_cities else None
RESULTS = city.result_files() + (many.results + many.published if many else [])
SCENARIO = city.folder / "scenarios/{scenario}"
CLEAN_TABLES = ("flows", "locations", "labor", "flows_by_year", "labor_by_year", "footprint")
ZONES = [f"--zone={city.zone_folder(zone)}" for zone in city.zones]
TABLES = city.every_zone("zone.json", *(f"{name}.parquet" for name in CLEAN_TABLES))
TABLES += [directory(many.folder / "zones"), many.folder / "built.json"] if many else []
FOUND_ZONES = [many.folder / "zones.json"] if many else []

plan.add_to_report(
    "city",
    RESULTS + ([city.folder / "versus_truth.csv"] if plan.study.demo else []),
    zones=city.zones,
    scenarios=city.scenarios,
    many=bool(many),
    true_epsilon=plan.study.demo.epsilon if plan.study.demo else None,
    published=bool(many and many.published),
    simulated=plan.study.demo is not None,
)


wildcard_constraints:
    scenario="[^/]+",
    year=r"\d{4}",


if city.own:

    rule clean_flows:
        input:
            city.own_files,
        output:
            city.folder / "flows/step.json",
        resources:
            mem_mb=4000,
        params:
            settings=lambda wildcards: settings(**city.own.model_dump()),
            out=lambda wildcards, output: str(Path(output[0]).parent),
        shell:
            plan.command("--settings {params.settings:q} --out {params.out:q}")

    rule build_own_tables:
        input:
            city.folder / "flows/step.json",
            city.zone_list,
            city.table_files,
        output:
            TABLES,
            FOUND_ZONES,
        resources:
            mem_mb=4000,
        params:
            settings=lambda wildcards: city.own_table_settings(),
            city=lambda wildcards: str(city.folder),
        shell:
            plan.command("--settings {params.settings:q} --city {params.city:q}")

else:
    GROUPINGS = [city.zone_folder(zone) for zone in city.zones] + ([many.folder] if many else [])
    BLOCKS = [f"{folder}/blocks.parquet" for folder in GROUPINGS]
    BLOCK_NOTES = city.every_zone("blocks.json") + FOUND_ZONES

    def yearly_files(year):
        return [
            f"{folder}/years/{year}{end}" for folder in GROUPINGS for end in (".parquet", "_blocks.parquet", ".json")
        ]

    rule assign_blocks:
        input:
            city.block_files,
        output:
            BLOCKS,
            BLOCK_NOTES,
        resources:
            mem_mb=4000 if many else 2000,
        params:
            settings=lambda wildcards: settings(
                zones={zone: json.loads(city.block_settings(zone)) for zone in city.zones},
                many=many and json.loads(many.find_settings),
            ),
            city=lambda wildcards: str(city.folder),
        shell:
            plan.command("--settings {params.settings:q} --city {params.city:q}")

    rule aggregate_flows:
        input:
            BLOCKS,
            lambda wildcards: city.flow_files[int(wildcards.year)],
        output:
            yearly_files("{year}"),
        resources:
            mem_mb=(3000 if many else 500) + 500 * len(city.zones),
        params:
            settings=lambda wildcards: city.flow_settings(int(wildcards.year)),
            folders=lambda wildcards: ZONES + ([f"--many={many.folder}"] if many else []),
        shell:
            plan.command("--settings {params.settings:q} {params.folders:q} --year {wildcards.year}")

    rule build_tables:
        input:
            BLOCKS,
            BLOCK_NOTES,
            [yearly_files(year) for year in city.years],
            city.table_files,
        output:
            TABLES,
        resources:
            mem_mb=4000 if many else 1000,
        params:
            settings=lambda wildcards: settings(
                tables=json.loads(city.table_settings()),
                zones={name: zone.centres for name, zone in plan.study.city.zones.items()},
                many=many and many.many.centres,
            ),
            city=lambda wildcards: str(city.folder),
        shell:
            plan.command("--settings {params.settings:q} --city {params.city:q}")


if city.surveyed:

    rule summarise_city_microdata:
        input:
            city.microdata_files,
        output:
            city.surveyed,
        resources:
            mem_mb=4000,
        params:
            settings=lambda wildcards: settings(microdata=city.inputs.microdata),
            out=lambda wildcards, output: output[0],
        shell:
            plan.command("--settings {params.settings:q} --out {params.out:q}")


if city.zones:

    rule estimate_epsilon:
        input:
            city.every_zone("zone.json", "locations.parquet", "flows_by_year.parquet", "labor_by_year.parquet"),
        output:
            city.every_zone("epsilon.json"),
        resources:
            mem_mb=2000,
        params:
            housing_share=plan.study.city.parameters.housing_share,
            intervals=plan.study.city.uncertainty is not None,
            by_year=len(city.years) > 1,
            zones=lambda wildcards: ZONES,
        shell:
            plan.command(
                "{params.zones:q} --housing-share {params.housing_share} --intervals {params.intervals} "
                "--by-year {params.by_year}"
            )

    rule invert_economy:
        input:
            [city.economy_files(zone) for zone in city.zones],
            city.every_zone("zone.json"),
        output:
            city.every_zone("fundamentals.csv", "fit.json"),
        resources:
            mem_mb=1000,
        params:
            settings=lambda wildcards: city.inversion_settings(),
            simulated=plan.study.demo is not None,
            zones=lambda wildcards: ZONES,
        shell:
            plan.command("--settings {params.settings:q} {params.zones:q} --simulated {params.simulated}")


if city.survey:

    rule clean_city_survey:
        input:
            city.evidence_files,
        output:
            city.survey,
        resources:
            mem_mb=2000,
        params:
            settings=lambda wildcards: settings(cps=city.evidence.cps),
            out=lambda wildcards, output: str(Path(output[0]).parent),
        shell:
            plan.command("--settings {params.settings:q} --out {params.out:q}")


rule solve_scenario:
    input:
        lambda wildcards: city.economy_files(city.scenarios[wildcards.scenario], wildcards.scenario),
        city.evidence_files,
        city.survey,
    output:
        [SCENARIO / name for name in ("changes.csv", "summary.json", "analysis/step.json")],
    resources:
        mem_mb=1000,
    params:
        settings=lambda wildcards: city.scenario_settings(wildcards.scenario),
        zone=lambda wildcards: city.zone_folder(city.scenarios[wildcards.scenario]),
        out=lambda wildcards, output: str(Path(output[0]).parent),
    shell:
        plan.command("--settings {params.settings:q} --zone {params.zone:q} --out {params.out:q}")


if many:

    include: "many_cities.smk"


if plan.study.demo:

    rule simulate_demo:
        output:
            DEMO_FILES,
        resources:
            mem_mb=1000,
        params:
            settings=lambda wildcards: settings(**plan.study.demo.model_dump()),
            out=lambda wildcards: str(plan.data_dir),
        shell:
            plan.command("--settings {params.settings:q} --out {params.out:q}")

    rule compare_truth:
        input:
            RESULTS,
        output:
            city.folder / "versus_truth.csv",
        resources:
            mem_mb=500,
        params:
            settings=lambda wildcards: settings(
                demo=plan.study.demo, zones=city.zones, scenarios=city.scenarios, many=bool(many)
            ),
            city=lambda wildcards: str(city.folder),
        shell:
            plan.command("--settings {params.settings:q} --city {params.city:q}")
