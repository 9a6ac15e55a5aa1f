# Treated areas → their commuting zones → each zone's tables → ε → the same rises in all of them.


rule find_city_zones:
    input:
        many.zone_files,
    output:
        many.folder / "blocks.parquet",
        many.folder / "zones.json",
    resources:
        mem_mb=4000,
    params:
        settings=lambda wildcards: many.find_settings,
        folder=lambda wildcards: str(many.folder),
    shell:
        plan.command("--settings {params.settings:q} --folder {params.folder:q}")


rule aggregate_city_flows:
    input:
        many.folder / "blocks.parquet",
        lambda wildcards: city.flow_files[int(wildcards.year)],
    output:
        [many.folder / f"years/{{year}}{part}" for part in YEARLY_FILES],
    resources:
        mem_mb=3000,
    params:
        settings=lambda wildcards: city.flow_settings(int(wildcards.year)),
        folder=lambda wildcards: str(many.folder),
    shell:
        plan.command("--settings {params.settings:q} --year {wildcards.year} --folder {params.folder:q}")


rule build_city_tables:
    input:
        many.folder / "blocks.parquet",
        many.folder / "zones.json",
        [many.folder / f"years/{year}{part}" for year in city.years for part in YEARLY_FILES],
        city.table_files,
    output:
        directory(many.folder / "zones"),
        many.folder / "built.json",
    resources:
        mem_mb=4000,
    params:
        settings=lambda wildcards: many.table_settings,
        folder=lambda wildcards: str(many.folder),
    shell:
        plan.command("--settings {params.settings:q} --folder {params.folder:q}")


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
