# Workers → a region-year panel → estimates and checks; and the simulations, which need no data.

from spatialmw.config import regional_demo
from spatialmw.pipeline.regional import RegionalPlan

if plan.study.demo:
    REGIONAL_DEMO_FILES = plan.will_simulate(plan.data_dir / path for path in regional_demo.DEMO_FILES)
regional = RegionalPlan(plan, plan.study.regional)

plan.add_to_report(
    "regional",
    regional.result_files(),
    panels={name: panel.title for name, panel in regional.study.panels.items()},
    experiments=regional.study.experiments,
    replicate=regional.study.replicate,
)


wildcard_constraints:
    regional_name="[^/]+",
    regional_year=r"\d{4}|all",
    regional_first=r"\d+",
    regional_end=r"\d+",


rule tally_regional_workers:
    input:
        lambda wildcards: regional.tally_files[wildcards.regional_name, wildcards.regional_year],
    output:
        regional.folder / "tallies/{regional_name}/{regional_year}.parquet",
        regional.folder / "tallies/{regional_name}/{regional_year}.json",
    log:
        plan.results / "logs/tally_regional_workers_{regional_name}_{regional_year}.log",
    benchmark:
        plan.results / "logs/tally_regional_workers_{regional_name}_{regional_year}.tsv"
    resources:
        mem_mb=1500,
    params:
        code=plan.code("tally_regional_workers"),
        settings=lambda wildcards: regional.tally_settings(wildcards.regional_name, wildcards.regional_year),
    shell:
        plan.command("tally_regional_workers", "--settings {params.settings:q} --out {output[0]:q}")


rule analyse_regional_panel:
    input:
        lambda wildcards: regional.analysis_files(wildcards.regional_name),
    output:
        directory(regional.folder / "panels/{regional_name}"),
    log:
        plan.results / "logs/analyse_regional_panel_{regional_name}.log",
    benchmark:
        plan.results / "logs/analyse_regional_panel_{regional_name}.tsv"
    resources:
        mem_mb=500,
    params:
        code=plan.code("analyse_regional_panel"),
        settings=lambda wildcards: regional.analysis_settings(wildcards.regional_name),
    shell:
        plan.command("analyse_regional_panel", "--settings {params.settings:q} --out {output[0]:q}")


rule run_regional_experiment:
    output:
        regional.folder / "experiments/{regional_name}.csv",
    log:
        plan.results / "logs/run_regional_experiment_{regional_name}.log",
    benchmark:
        plan.results / "logs/run_regional_experiment_{regional_name}.tsv"
    resources:
        mem_mb=500,
    params:
        code=plan.code("run_regional_experiment"),
        settings=lambda wildcards: regional.study.experiments[wildcards.regional_name].model_dump_json(
            exclude={"title"}
        ),
    shell:
        plan.command("run_regional_experiment", "--settings {params.settings:q} --out {output[0]:q}")


if regional.study.replicate:

    rule simulate_regional_tables:
        output:
            regional.folder / "tables.parquet",
        log:
            plan.results / "logs/simulate_regional_tables.log",
        benchmark:
            plan.results / "logs/simulate_regional_tables.tsv"
        resources:
            mem_mb=300,
        params:
            code=plan.code("simulate_regional_tables"),
            replications=regional.study.replicate.replications,
            seed=regional.study.replicate.seed,
        shell:
            plan.command(
                "simulate_regional_tables",
                "--replications {params.replications} --seed {params.seed} --out {output:q}",
            )

    rule sweep_regional_processes:
        output:
            regional.folder / "sweep/{regional_first}-{regional_end}.parquet",
        log:
            plan.results / "logs/sweep_regional_processes_{regional_first}-{regional_end}.log",
        benchmark:
            plan.results / "logs/sweep_regional_processes_{regional_first}-{regional_end}.tsv"
        resources:
            mem_mb=300,
        params:
            code=plan.code("sweep_regional_processes"),
            replications=regional.study.replicate.replications,
            seed=regional.study.replicate.seed,
        shell:
            plan.command(
                "sweep_regional_processes",
                "--numbers {wildcards.regional_first} {wildcards.regional_end} --replications {params.replications} --seed {params.seed} --out {output:q}",
            )

    rule compare_regional_published:
        input:
            regional.folder / "tables.parquet",
            regional.sweep_files(),
        output:
            regional.folder / "versus_published.csv",
        log:
            plan.results / "logs/compare_regional_published.log",
        benchmark:
            plan.results / "logs/compare_regional_published.tsv"
        resources:
            mem_mb=300,
        params:
            code=plan.code("compare_regional_published"),
        shell:
            plan.command("compare_regional_published", "--out {output:q} {input:q}")


if plan.study.demo:

    rule simulate_regional_demo:
        output:
            REGIONAL_DEMO_FILES,
        log:
            plan.results / "logs/simulate_regional_demo.log",
        benchmark:
            plan.results / "logs/simulate_regional_demo.tsv"
        resources:
            mem_mb=300,
        params:
            code=plan.code("simulate_regional_demo"),
            seed=plan.study.demo.seed,
            folder=lambda wildcards: str(plan.data_dir),
        shell:
            plan.command("simulate_regional_demo", "--seed {params.seed} --out {params.folder:q}")
