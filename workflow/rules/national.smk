# LODES or ACS flows → the tables of every county → one equilibrium for each scenario.

from spatialmw.city.national.plan import NationalPlan

national = NationalPlan(plan, plan.study.national)
NATIONAL_TABLES = [national.folder / f"{name}.parquet" for name in ("flows", "locations", "labor")]
NATIONAL_RESULTS = [
    national.folder / "scenarios/{national_scenario}" / name
    for name in ("summary.json", "analysis/step.json", "changes.csv")
]

plan.add_to_report(
    "national",
    [
        national.folder / "tables.json",
        *plan.raw([national.boundaries]),
        *expand(NATIONAL_RESULTS, national_scenario=plan.study.national.scenarios),
    ],
    scenarios=list(plan.study.national.scenarios),
    boundaries=national.boundaries,
)


wildcard_constraints:
    national_state="[a-z]{2}",
    national_scenario="[^/]+",


rule aggregate_national_flows:
    input:
        lambda wildcards: national.state_files[wildcards.national_state],
    output:
        national.folder / "states/{national_state}.parquet",
    resources:
        mem_mb=1000,
    params:
        settings=lambda wildcards: national.state_settings(wildcards.national_state),
    shell:
        plan.command("--settings {params.settings:q} --out {output:q}")


rule build_national_tables:
    input:
        national.table_files,
    output:
        NATIONAL_TABLES,
        national.folder / "tables.json",
    resources:
        mem_mb=2000,
    params:
        settings=lambda wildcards: national.table_settings(),
        out=lambda wildcards: str(national.folder),
    shell:
        plan.command("--settings {params.settings:q} --out {params.out:q}")


rule solve_national_scenario:
    input:
        NATIONAL_TABLES,
        national.folder / "tables.json",
        national.survey_files,
    output:
        NATIONAL_RESULTS,
    resources:
        mem_mb=2000,
    params:
        settings=lambda wildcards: national.scenario_settings(wildcards.national_scenario),
        tables=lambda wildcards: str(national.folder),
        out=lambda wildcards, output: str(Path(output[0]).parent),
    shell:
        plan.command("--settings {params.settings:q} --tables {params.tables:q} --out {params.out:q}")
