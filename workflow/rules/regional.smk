# Workers → a region-year panel → estimates and checks; and the simulations, which need no data.

from spatialmw.regional.demo import layout as regional_demo
from spatialmw.regional.plan import RegionalPlan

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
    resources:
        mem_mb=1500,
    params:
        settings=lambda wildcards: regional.tally_settings(wildcards.regional_name, wildcards.regional_year),
    shell:
        plan.command("--settings {params.settings:q} --out {output[0]:q}")


rule analyse_regional_panel:
    input:
        lambda wildcards: regional.analysis_files(wildcards.regional_name),
    output:
        directory(regional.folder / "panels/{regional_name}"),
    resources:
        mem_mb=500,
    params:
        settings=lambda wildcards: regional.analysis_settings(wildcards.regional_name),
    shell:
        plan.command("--settings {params.settings:q} --out {output[0]:q}")


rule run_regional_experiment:
    output:
        regional.folder / "experiments/{regional_name}.csv",
    resources:
        mem_mb=500,
    params:
        settings=lambda wildcards: regional.study.experiments[wildcards.regional_name].model_dump_json(
            exclude={"title"}
        ),
    shell:
        plan.command("--settings {params.settings:q} --out {output[0]:q}")


if regional.study.replicate:

    rule simulate_regional_tables:
        output:
            regional.folder / "tables.parquet",
        resources:
            mem_mb=300,
        params:
            replications=regional.study.replicate.replications,
            seed=regional.study.replicate.seed,
        shell:
            plan.command("--replications {params.replications} --seed {params.seed} --out {output:q}")

    rule sweep_regional_processes:
        output:
            regional.folder / "sweep/{regional_first}-{regional_end}.parquet",
        resources:
            mem_mb=300,
        params:
            replications=regional.study.replicate.replications,
            seed=regional.study.replicate.seed,
        shell:
            plan.command(
                "--numbers {wildcards.regional_first} {wildcards.regional_end} --replications {params.replications} --seed {params.seed} --out {output:q}"
            )

    rule compare_regional_published:
        input:
            regional.folder / "tables.parquet",
            regional.sweep_files(),
        output:
            regional.folder / "versus_published.csv",
        resources:
            mem_mb=300,
        shell:
            plan.command("--out {output:q} {input:q}")


if plan.study.demo:

    rule simulate_regional_demo:
        output:
            REGIONAL_DEMO_FILES,
        resources:
            mem_mb=300,
        params:
            seed=plan.study.demo.seed,
            folder=lambda wildcards: str(plan.data_dir),
        shell:
            plan.command("--seed {params.seed} --out {params.folder:q}")
