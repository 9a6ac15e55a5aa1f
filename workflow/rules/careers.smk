# Job histories → descriptive tables → an estimate for each education group → its fit and counterfactuals.
# No part has a longer chain of steps, so these go first.

from spatialmw.careers import plan as careers_plan

try:
    careers = careers_plan.CareersPlan(plan, plan.study.careers)
except SpatialMWError as error:
    stop(error)
CAREERS_GROUP = careers.folder / "groups/{careers_group}"

plan.add_to_report(
    "careers",
    careers.result_files(),
    histories=careers.has_histories,
    groups=list(careers.study.estimate),
    wage_samples=list(careers.samples),
    replicate=careers.study.replicate is not None,
)


wildcard_constraints:
    careers_group="[^/]+",
    careers_sample="[^/]+",


rule describe_careers:
    input:
        careers.history_files,
    output:
        careers.folder / "histories.parquet",
        [careers.folder / name for name in careers_plan.HISTORY_FILES],
    priority: 1
    resources:
        mem_mb=2000,
    params:
        settings=lambda wildcards: careers.sources.model_dump_json(),
        simulated=plan.study.demo is not None,
        folder=lambda wildcards: str(careers.folder),
    shell:
        plan.command("--settings {params.settings:q} --out {params.folder:q} --simulated {params.simulated}")


rule estimate_careers:
    input:
        careers.folder / "histories.parquet",
    output:
        [CAREERS_GROUP / name for name in careers_plan.ESTIMATE_FILES],
    priority: 1
    resources:
        mem_mb=500,
    params:
        settings=lambda wildcards: careers.study.estimate[wildcards.careers_group].model_dump_json(),
        truth=careers.truth_option,
        folder=lambda wildcards: str(careers.folder),
    shell:
        plan.command(
            "--settings {params.settings:q} --folder {params.folder:q} --group {wildcards.careers_group} {params.truth}"
        )


rule decompose_careers:
    input:
        careers.folder / "histories.parquet",
        [CAREERS_GROUP / name for name in careers_plan.ESTIMATE_FILES],
        careers.score_files,
    output:
        [CAREERS_GROUP / name for name in careers_plan.DECOMPOSITION_FILES],
    priority: 1
    resources:
        mem_mb=careers.memory(careers.study.counterfactuals),
    params:
        settings=lambda wildcards: careers.study.counterfactuals.model_dump_json(),
        scores=lambda wildcards: careers.scores.model_dump_json() if careers.scores else "null",
        truth=careers.truth_option,
        folder=lambda wildcards: str(careers.folder),
    shell:
        plan.command(
            "--settings {params.settings:q} --folder {params.folder:q} --group {wildcards.careers_group} --scores {params.scores:q} {params.truth}"
        )


rule describe_careers_wages:
    input:
        lambda wildcards: careers.sample_files[wildcards.careers_sample],
    output:
        [careers.folder / "wage_samples/{careers_sample}" / name for name in careers_plan.SAMPLE_FILES],
    resources:
        mem_mb=2000,
    params:
        settings=lambda wildcards: careers.samples[wildcards.careers_sample].model_dump_json(),
        simulated=plan.study.demo is not None,
        out=lambda wildcards, output: str(Path(output[0]).parent),
    shell:
        plan.command("--settings {params.settings:q} --out {params.out:q} --simulated {params.simulated}")


if careers.study.replicate:

    rule replicate_careers:
        output:
            [careers.folder / name for name in careers_plan.REPLICATION_FILES],
        resources:
            mem_mb=careers.memory(careers.study.replicate),
        params:
            settings=lambda wildcards: careers.study.replicate.model_dump_json(),
            folder=lambda wildcards: str(careers.folder),
        shell:
            plan.command("--settings {params.settings:q} --out {params.folder:q}")


if careers.demo_files:

    rule simulate_careers:
        output:
            careers.demo_files,
        priority: 1
        resources:
            mem_mb=500,
        params:
            settings=lambda wildcards: careers.demo_settings(),
        shell:
            plan.command("--settings {params.settings:q} {output:q}")
