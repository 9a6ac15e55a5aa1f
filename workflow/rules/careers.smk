# Job histories → descriptive tables → an estimate for each education group → its fit and counterfactuals.

from spatialmw.pipeline.careers import DECOMPOSITION_FILES, REPLICATION_FILES, CareersPlan

try:
    careers = CareersPlan(plan, plan.study.careers)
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
        careers.folder / "histories.json",
        careers.folder / "wage_premia.csv",
    log:
        plan.results / "logs/describe_careers.log",
    benchmark:
        plan.results / "logs/describe_careers.tsv"
    resources:
        mem_mb=2000,
    params:
        code=plan.code("describe_careers"),
        settings=lambda wildcards: careers.sources.model_dump_json(),
        simulated=plan.study.demo is not None,
        folder=lambda wildcards: str(careers.folder),
    shell:
        plan.command(
            "describe_careers", "--settings {params.settings:q} --out {params.folder:q} --simulated {params.simulated}"
        )


rule estimate_careers:
    input:
        careers.folder / "histories.parquet",
    output:
        [CAREERS_GROUP / name for name in ("estimate.json", "parameters.csv", "types.csv")],
    log:
        plan.results / "logs/estimate_careers_{careers_group}.log",
    benchmark:
        plan.results / "logs/estimate_careers_{careers_group}.tsv"
    resources:
        mem_mb=500,
    params:
        code=plan.code("estimate_careers"),
        settings=lambda wildcards: careers.study.estimate[wildcards.careers_group].model_dump_json(),
        truth=careers.truth_option,
        folder=lambda wildcards: str(careers.folder),
    shell:
        plan.command(
            "estimate_careers",
            "--settings {params.settings:q} --folder {params.folder:q} --group {wildcards.careers_group} {params.truth}",
        )


rule decompose_careers:
    input:
        careers.folder / "histories.parquet",
        CAREERS_GROUP / "estimate.json",
        CAREERS_GROUP / "types.csv",
    output:
        [CAREERS_GROUP / name for name in DECOMPOSITION_FILES],
    log:
        plan.results / "logs/decompose_careers_{careers_group}.log",
    benchmark:
        plan.results / "logs/decompose_careers_{careers_group}.tsv"
    resources:
        mem_mb=careers.memory(careers.study.counterfactuals),
    params:
        code=plan.code("decompose_careers"),
        settings=lambda wildcards: careers.study.counterfactuals.model_dump_json(),
        truth=careers.truth_option,
        folder=lambda wildcards: str(careers.folder),
    shell:
        plan.command(
            "decompose_careers",
            "--settings {params.settings:q} --folder {params.folder:q} --group {wildcards.careers_group} {params.truth}",
        )


rule describe_careers_wages:
    input:
        lambda wildcards: careers.sample_files[wildcards.careers_sample],
    output:
        careers.folder / "wage_samples/{careers_sample}/sample.json",
        careers.folder / "wage_samples/{careers_sample}/wage_premia.csv",
    log:
        plan.results / "logs/describe_careers_wages_{careers_sample}.log",
    benchmark:
        plan.results / "logs/describe_careers_wages_{careers_sample}.tsv"
    resources:
        mem_mb=2000,
    params:
        code=plan.code("describe_careers_wages"),
        settings=lambda wildcards: careers.samples[wildcards.careers_sample].model_dump_json(),
        simulated=plan.study.demo is not None,
        out=lambda wildcards, output: str(Path(output[0]).parent),
    shell:
        plan.command(
            "describe_careers_wages",
            "--settings {params.settings:q} --out {params.out:q} --simulated {params.simulated}",
        )


if careers.study.replicate:

    rule replicate_careers:
        output:
            [careers.folder / name for name in REPLICATION_FILES],
        log:
            plan.results / "logs/replicate_careers.log",
        benchmark:
            plan.results / "logs/replicate_careers.tsv"
        resources:
            mem_mb=careers.memory(careers.study.replicate),
        params:
            code=plan.code("replicate_careers"),
            settings=lambda wildcards: careers.study.replicate.model_dump_json(),
            folder=lambda wildcards: str(careers.folder),
        shell:
            plan.command("replicate_careers", "--settings {params.settings:q} --out {params.folder:q}")


if careers.demo_files:

    rule simulate_careers:
        output:
            careers.demo_files,
        log:
            plan.results / "logs/simulate_careers.log",
        benchmark:
            plan.results / "logs/simulate_careers.tsv"
        resources:
            mem_mb=500,
        params:
            code=plan.code("simulate_careers"),
            settings=lambda wildcards: careers.demo_settings(),
        shell:
            plan.command("simulate_careers", "--settings {params.settings:q} {output:q}")
