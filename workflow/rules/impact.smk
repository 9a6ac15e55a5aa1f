# LODES files → places and flows; with a survey and the law → each proposal's raises, homes and jobs.

from spatialmw.impact.plan import ImpactPlan

try:
    impact = ImpactPlan(plan, plan.study.impact)
except SpatialMWError as error:
    stop(*error.problems)

IMPACT_RESULTS = [impact.folder / name for name in ("impact.csv", "summary.json", "analysis/step.json")]
IMPACT_PUBLISHED = [impact.folder / "versus_published.csv"] if impact.comparisons else []

plan.add_to_report("impact", IMPACT_RESULTS + IMPACT_PUBLISHED, published=bool(IMPACT_PUBLISHED))


rule assess_proposals:
    input:
        impact.answer_files,
    output:
        IMPACT_RESULTS,
    resources:
        mem_mb=2000,
    params:
        settings=lambda wildcards: impact.answer_settings(),
        out=lambda wildcards: str(impact.folder),
    shell:
        plan.command("--settings {params.settings:q} --out {params.out:q}")


if impact.places:

    rule place_commuters:
        input:
            impact.place_files,
        output:
            impact.places / "step.json",
        resources:
            mem_mb=2000,
        params:
            settings=lambda wildcards: impact.place_settings(),
            out=lambda wildcards: str(impact.places),
        shell:
            plan.command("--settings {params.settings:q} --out {params.out:q}")


if impact.comparisons:

    rule compare_impact:
        input:
            impact.comparison_files,
        output:
            IMPACT_PUBLISHED,
        resources:
            mem_mb=1000,
        params:
            settings=lambda wildcards: impact.comparison_settings(),
        shell:
            plan.command("--settings {params.settings:q} --out {output:q}")


if plan.study.demo:

    rule simulate_impact_demo:
        output:
            impact.demo_files,
        resources:
            mem_mb=300,
        params:
            settings=lambda wildcards: plan.study.demo.model_dump_json(),
            out=lambda wildcards: str(plan.data_dir),
        shell:
            plan.command("--settings {params.settings:q} --out {params.out:q}")
