# LODES files → a zone's tables → ε → fundamentals → counterfactuals.

from spatialmw.city.demo.layout import demo_files
from spatialmw.city.plan import CityPlan
from spatialmw.city.many.plan import ManyCitiesPlan

DEMO_FILES = plan.will_simulate(demo_files(plan.data_dir)) if plan.study.demo else []
city = CityPlan(plan, plan.study.city)
many = ManyCitiesPlan(city, plan.study.city.many_cities) if plan.study.city.many_cities else None
RESULTS = city.result_files() + (many.results + many.published if many else [])
ZONE = city.folder / "zones/{zone}"
SCENARIO = city.folder / "scenarios/{scenario}"
YEARLY_FILES = (".parquet", "_blocks.parquet", ".json")
CLEAN_TABLES = ("flows", "locations", "labor", "flows_by_year", "labor_by_year", "footprint")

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
    zone="[^/]+",
    scenario="[^/]+",
    year=r"\d{4}",


rule assign_blocks:
    input:
        lambda wildcards: city.block_files[wildcards.zone],
    output:
        ZONE / "blocks.parquet",
        ZONE / "blocks.json",
    resources:
        mem_mb=2000,
    params:
        settings=lambda wildcards: city.block_settings(wildcards.zone),
        zone=lambda wildcards: city.zone_folder(wildcards.zone),
    shell:
        plan.command("--settings {params.settings:q} --zone {params.zone:q}")


rule aggregate_flows:
    input:
        ZONE / "blocks.parquet",
        lambda wildcards: city.flow_files[int(wildcards.year)],
    output:
        ZONE / "years/{year}.parquet",
        ZONE / "years/{year}_blocks.parquet",
        ZONE / "years/{year}.json",
    resources:
        mem_mb=1000,
    params:
        settings=lambda wildcards: city.flow_settings(int(wildcards.year)),
        zone=lambda wildcards: city.zone_folder(wildcards.zone),
    shell:
        plan.command("--settings {params.settings:q} --zone {params.zone:q} --year {wildcards.year}")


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


rule build_tables:
    input:
        ZONE / "blocks.parquet",
        ZONE / "blocks.json",
        [ZONE / f"years/{year}{part}" for year in city.years for part in YEARLY_FILES],
        city.table_files,
    output:
        [ZONE / f"{name}.parquet" for name in CLEAN_TABLES],
        ZONE / "zone.json",
    resources:
        mem_mb=1000,
    params:
        settings=lambda wildcards: city.table_settings(plan.study.city.zones[wildcards.zone].centres),
        zone=lambda wildcards: city.zone_folder(wildcards.zone),
    shell:
        plan.command("--settings {params.settings:q} --zone {params.zone:q}")


rule estimate_epsilon:
    input:
        [ZONE / f"{name}.parquet" for name in ("locations", "flows_by_year", "labor_by_year")],
        ZONE / "zone.json",
    output:
        ZONE / "epsilon.json",
    resources:
        mem_mb=2000,
    params:
        housing_share=plan.study.city.parameters.housing_share,
        intervals=lambda wildcards: city.draws_epsilon(wildcards.zone),
        zone=lambda wildcards: city.zone_folder(wildcards.zone),
    shell:
        plan.command("--zone {params.zone:q} --housing-share {params.housing_share} --intervals {params.intervals}")


rule invert_economy:
    input:
        lambda wildcards: city.economy_files(wildcards.zone),
        ZONE / "zone.json",
    output:
        ZONE / "fundamentals.csv",
        ZONE / "fit.json",
    resources:
        mem_mb=1000,
    params:
        settings=lambda wildcards: city.inversion_settings(),
        simulated=plan.study.demo is not None,
        zone=lambda wildcards: city.zone_folder(wildcards.zone),
    shell:
        plan.command("--settings {params.settings:q} --zone {params.zone:q} --simulated {params.simulated}")


rule solve_scenario:
    input:
        lambda wildcards: city.economy_files(city.scenarios[wildcards.scenario], wildcards.scenario),
        city.evidence_files,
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
