# Every treated zone's tables → ε → the same rises in all of them.


rule estimate_city_zones:
    input:
        many.folder / "zones",
        many.folder / "built.json",
    output:
        many.folder / "epsilon.json",
    resources:
        mem_mb=1000,
    params:
        housing_share=plan.study.city.parameters.housing_share,
        folder=lambda wildcards: str(many.folder),
    shell:
        plan.command("--housing-share {params.housing_share} --folder {params.folder:q}")


rule solve_city_rises:
    input:
        many.folder / "zones",
        [many.folder / name for name in ("zones.json", "built.json", "epsilon.json")],
    output:
        [many.folder / name for name in ("summary.json", "analysis/step.json")],
        many.published,
    resources:
        mem_mb=500,
    params:
        settings=lambda wildcards: many.rise_settings,
        published=lambda wildcards: [f"--published={path}" for path in many.published],
        folder=lambda wildcards: str(many.folder),
    shell:
        plan.command("--settings {params.settings:q} {params.published:q} --folder {params.folder:q}")
