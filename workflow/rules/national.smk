# LODES or ACS flows → the tables of every county → one equilibrium for each scenario.

from spatialmw.pipeline.national import NationalPlan

national = NationalPlan(plan, plan.study.national)
NATIONAL_TABLES = [national.folder / f"{name}.parquet" for name in ("flows", "locations", "labor")]
NATIONAL_RESULTS = [
    national.folder / "scenarios/{national_scenario}" / name
    for name in ("summary.json", "analysis.json", "changes.csv")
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
    log:
        plan.results / "logs/aggregate_national_flows_{national_state}.log",
    benchmark:
        plan.results / "logs/aggregate_national_flows_{national_state}.tsv"
    resources:
        mem_mb=1000,
    params:
        code=plan.code("aggregate_national_flows"),
        settings=lambda wildcards: national.state_settings(wildcards.national_state),
    shell:
        plan.command("aggregate_national_flows", "--settings {params.settings:q} --out {output:q}")


rule build_national_tables:
    input:
        national.table_files,
    output:
        NATIONAL_TABLES,
        national.folder / "tables.json",
    log:
        plan.results / "logs/build_national_tables.log",
    benchmark:
        plan.results / "logs/build_national_tables.tsv"
    resources:
        mem_mb=2000,
    params:
        code=plan.code("build_national_tables"),
        settings=lambda wildcards: national.table_settings(),
        out=lambda wildcards: str(national.folder),
    shell:
        plan.command("build_national_tables", "--settings {params.settings:q} --out {params.out:q}")


rule solve_national_scenario:
    input:
        NATIONAL_TABLES,
        national.folder / "tables.json",
        national.survey_files,
    output:
        NATIONAL_RESULTS,
    log:
        plan.results / "logs/solve_national_scenario_{national_scenario}.log",
    benchmark:
        plan.results / "logs/solve_national_scenario_{national_scenario}.tsv"
    resources:
        mem_mb=2000,
    params:
        code=plan.code("solve_national_scenario"),
        settings=lambda wildcards: national.scenario_settings(wildcards.national_scenario),
        tables=lambda wildcards: str(national.folder),
        out=lambda wildcards, output: str(Path(output[0]).parent),
    shell:
        plan.command(
            "solve_national_scenario", "--settings {params.settings:q} --tables {params.tables:q} --out {params.out:q}"
        )
