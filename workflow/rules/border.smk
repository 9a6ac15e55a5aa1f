# Crosswalks → distances to borders; LODES files → county pairs → the sample → the regressions.
# A panel of jobs and pay → its elasticities.

from spatialmw.border.demo import layout as border_demo
from spatialmw.border.plan import SAMPLE_FILES, PanelPlan, SamplePlan, placed_inputs

BORDER_DEMO_FILES = plan.will_simulate(border_demo.border_demo_files(plan.data_dir)) if plan.study.demo else []
border = plan.study.border
border_samples = {name: SamplePlan(plan, border, name) for name in border.samples}
border_panels = {name: PanelPlan(plan, border, name) for name in border.panels}
border_outlines = placed_inputs(border.inputs, plan.data_dir).county_boundaries
BORDER_SAMPLE = plan.results / "border/{border_sample}"
BORDER_PUBLISHED = plan.results / "border/versus_published.csv"

plan.add_to_report(
    "border",
    [file for sample in border_samples.values() for file in sample.result_files()]
    + [file for panel in border_panels.values() for file in panel.outputs]
    + plan.raw([border_outlines] if border_outlines else [])
    + ([BORDER_PUBLISHED] if border.compare_with_paper else []),
    titles={name: sample.title for name, sample in border.samples.items()},
    panels={name: panel.title for name, panel in border.panels.items()},
    county_boundaries=border_outlines,
    compare_with_paper=border.compare_with_paper,
)


wildcard_constraints:
    border_sample="[^/]+",
    border_states="[a-z]+",
    border_panel="[^/]+",


rule locate_border_blocks:
    input:
        lambda wildcards: border_samples[wildcards.border_sample].block_inputs,
    output:
        directory(BORDER_SAMPLE / "blocks"),
    resources:
        mem_mb=3000,
    params:
        settings=lambda wildcards: border_samples[wildcards.border_sample].block_settings(),
        sample=lambda wildcards: str(border_samples[wildcards.border_sample].folder),
    shell:
        plan.command("--settings {params.settings:q} --sample {params.sample:q}")


rule aggregate_border_flows:
    input:
        BORDER_SAMPLE / "blocks",
        lambda wildcards: border_samples[wildcards.border_sample].flow_inputs[wildcards.border_states],
    output:
        BORDER_SAMPLE / "flows/{border_states}.parquet",
    threads: 1 if plan.study.demo else 2
    resources:
        mem_mb=1000,
    params:
        settings=lambda wildcards: border_samples[wildcards.border_sample].flow_settings(wildcards.border_states),
        sample=lambda wildcards: str(border_samples[wildcards.border_sample].folder),
    shell:
        plan.command("--settings {params.settings:q} --code {params.code} --sample {params.sample:q} --out {output:q}")


rule build_border_panel:
    input:
        BORDER_SAMPLE / "blocks",
        lambda wildcards: border_samples[wildcards.border_sample].flow_outputs,
        lambda wildcards: border_samples[wildcards.border_sample].table_inputs,
    output:
        [BORDER_SAMPLE / name for name in (*SAMPLE_FILES, "sample.json")],
    resources:
        mem_mb=4000,
    params:
        settings=lambda wildcards: border_samples[wildcards.border_sample].panel_settings(),
        sample=lambda wildcards: str(border_samples[wildcards.border_sample].folder),
    shell:
        plan.command("--settings {params.settings:q} --sample {params.sample:q}")


rule estimate_border_designs:
    input:
        [BORDER_SAMPLE / name for name in (*SAMPLE_FILES, "sample.json")],
    output:
        BORDER_SAMPLE / "estimates.csv",
        BORDER_SAMPLE / "estimates.json",
    resources:
        mem_mb=2000,
    params:
        poisson=lambda wildcards: border.samples[wildcards.border_sample].poisson,
        sample=lambda wildcards: str(border_samples[wildcards.border_sample].folder),
    shell:
        plan.command("--sample {params.sample:q} --poisson {params.poisson}")


rule estimate_border_panel:
    input:
        lambda wildcards: border_panels[wildcards.border_panel].inputs,
    output:
        PanelPlan.files(plan.results / "border/panels/{border_panel}"),
    resources:
        mem_mb=3000,
    params:
        settings=lambda wildcards: border_panels[wildcards.border_panel].settings,
        out=lambda wildcards: str(border_panels[wildcards.border_panel].folder),
    shell:
        plan.command("--settings {params.settings:q} --out {params.out:q}")


if border.compare_with_paper:

    rule compare_border_paper:
        input:
            border_samples[border.compare_with_paper].result_files(),
        output:
            BORDER_PUBLISHED,
        resources:
            mem_mb=500,
        params:
            sample=lambda wildcards: str(border_samples[border.compare_with_paper].folder),
        shell:
            plan.command("--sample {params.sample:q} --out {output:q}")


if plan.study.demo:

    rule simulate_border_demo:
        output:
            BORDER_DEMO_FILES,
        resources:
            mem_mb=500,
        params:
            seed=plan.study.demo.seed,
            out=lambda wildcards: str(plan.data_dir),
        shell:
            plan.command("--seed {params.seed} --out {params.out:q}")
