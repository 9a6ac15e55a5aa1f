# Crosswalks → distances to borders; LODES files → county pairs → the sample → the regressions.

from spatialmw.config import border_demo
from spatialmw.pipeline.border import SAMPLE_FILES, SamplePlan, placed_inputs

BORDER_DEMO_FILES = plan.will_simulate(border_demo.border_demo_files(plan.data_dir)) if plan.study.demo else []
border = plan.study.border
border_samples = {name: SamplePlan(plan, border, name) for name in border.samples}
border_outlines = placed_inputs(border.inputs, plan.data_dir).county_boundaries
BORDER_SAMPLE = plan.results / "border/{border_sample}"
BORDER_PUBLISHED = plan.results / "border/versus_published.csv"

plan.add_to_report(
    "border",
    [file for sample in border_samples.values() for file in sample.result_files()]
    + plan.raw([border_outlines] if border_outlines else [])
    + ([BORDER_PUBLISHED] if border.compare_with_paper else []),
    titles={name: sample.title for name, sample in border.samples.items()},
    county_boundaries=border_outlines,
    compare_with_paper=border.compare_with_paper,
)


wildcard_constraints:
    border_sample="[^/]+",
    border_states="[a-z]+",


rule locate_border_blocks:
    input:
        lambda wildcards: border_samples[wildcards.border_sample].block_inputs,
    output:
        directory(BORDER_SAMPLE / "blocks"),
    log:
        plan.results / "logs/locate_border_blocks_{border_sample}.log",
    benchmark:
        plan.results / "logs/locate_border_blocks_{border_sample}.tsv"
    resources:
        mem_mb=3000,
    params:
        code=plan.code("locate_border_blocks"),
        settings=lambda wildcards: border_samples[wildcards.border_sample].block_settings(),
        sample=lambda wildcards: str(border_samples[wildcards.border_sample].folder),
    shell:
        plan.command("locate_border_blocks", "--settings {params.settings:q} --sample {params.sample:q}")


rule aggregate_border_flows:
    input:
        BORDER_SAMPLE / "blocks",
        lambda wildcards: border_samples[wildcards.border_sample].flow_inputs[wildcards.border_states],
    output:
        BORDER_SAMPLE / "flows/{border_states}.parquet",
    log:
        plan.results / "logs/aggregate_border_flows_{border_sample}_{border_states}.log",
    benchmark:
        plan.results / "logs/aggregate_border_flows_{border_sample}_{border_states}.tsv"
    threads: 1 if plan.study.demo else 2
    resources:
        mem_mb=1000,
    params:
        settings=lambda wildcards: border_samples[wildcards.border_sample].flow_settings(wildcards.border_states),
        code=plan.code("aggregate_border_flows"),
        sample=lambda wildcards: str(border_samples[wildcards.border_sample].folder),
    shell:
        plan.command(
            "aggregate_border_flows",
            "--settings {params.settings:q} --code {params.code} --sample {params.sample:q} --out {output:q}",
        )


rule build_border_panel:
    input:
        BORDER_SAMPLE / "blocks",
        lambda wildcards: border_samples[wildcards.border_sample].flow_outputs,
        lambda wildcards: border_samples[wildcards.border_sample].table_inputs,
    output:
        [BORDER_SAMPLE / name for name in (*SAMPLE_FILES, "sample.json")],
    log:
        plan.results / "logs/build_border_panel_{border_sample}.log",
    benchmark:
        plan.results / "logs/build_border_panel_{border_sample}.tsv"
    resources:
        mem_mb=4000,
    params:
        code=plan.code("build_border_panel"),
        settings=lambda wildcards: border_samples[wildcards.border_sample].panel_settings(),
        sample=lambda wildcards: str(border_samples[wildcards.border_sample].folder),
    shell:
        plan.command("build_border_panel", "--settings {params.settings:q} --sample {params.sample:q}")


rule estimate_border_designs:
    input:
        [BORDER_SAMPLE / name for name in (*SAMPLE_FILES, "sample.json")],
    output:
        BORDER_SAMPLE / "estimates.csv",
        BORDER_SAMPLE / "estimates.json",
    log:
        plan.results / "logs/estimate_border_designs_{border_sample}.log",
    benchmark:
        plan.results / "logs/estimate_border_designs_{border_sample}.tsv"
    resources:
        mem_mb=2000,
    params:
        code=plan.code("estimate_border_designs"),
        poisson=lambda wildcards: border.samples[wildcards.border_sample].poisson,
        sample=lambda wildcards: str(border_samples[wildcards.border_sample].folder),
    shell:
        plan.command("estimate_border_designs", "--sample {params.sample:q} --poisson {params.poisson}")


if border.compare_with_paper:

    rule compare_border_paper:
        input:
            border_samples[border.compare_with_paper].result_files(),
        output:
            BORDER_PUBLISHED,
        log:
            plan.results / "logs/compare_border_paper.log",
        benchmark:
            plan.results / "logs/compare_border_paper.tsv"
        resources:
            mem_mb=500,
        params:
            code=plan.code("compare_border_paper"),
            sample=lambda wildcards: str(border_samples[border.compare_with_paper].folder),
        shell:
            plan.command("compare_border_paper", "--sample {params.sample:q} --out {output:q}")


if plan.study.demo:

    rule simulate_border_demo:
        output:
            BORDER_DEMO_FILES,
        log:
            plan.results / "logs/simulate_border_demo.log",
        benchmark:
            plan.results / "logs/simulate_border_demo.tsv"
        resources:
            mem_mb=500,
        params:
            code=plan.code("simulate_border_demo"),
            seed=plan.study.demo.seed,
            out=lambda wildcards: str(plan.data_dir),
        shell:
            plan.command("simulate_border_demo", "--seed {params.seed} --out {params.out:q}")
