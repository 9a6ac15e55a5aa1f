# Treated areas → their commuting zones → each zone's tables → ε → the same rises in all of them.


rule find_city_zones:
    input:
        many.zone_files,
    output:
        many.folder / "blocks.parquet",
        many.folder / "zones.json",
    log:
        plan.results / "logs/find_city_zones.log",
    benchmark:
        plan.results / "logs/find_city_zones.tsv"
    resources:
        mem_mb=4000,
    params:
        code=plan.code("find_city_zones"),
        settings=lambda wildcards: many.find_settings,
        folder=lambda wildcards: str(many.folder),
    shell:
        plan.command("find_city_zones", "--settings {params.settings:q} --folder {params.folder:q}")


rule aggregate_city_flows:
    input:
        many.folder / "blocks.parquet",
        lambda wildcards: city.flow_files[int(wildcards.year)],
    output:
        [many.folder / f"years/{{year}}{part}" for part in YEARLY_FILES],
    log:
        plan.results / "logs/aggregate_city_flows_{year}.log",
    benchmark:
        plan.results / "logs/aggregate_city_flows_{year}.tsv"
    resources:
        mem_mb=3000,
    params:
        code=plan.code("aggregate_city_flows"),
        settings=lambda wildcards: city.flow_settings(int(wildcards.year)),
        folder=lambda wildcards: str(many.folder),
    shell:
        plan.command(
            "aggregate_city_flows", "--settings {params.settings:q} --year {wildcards.year} --folder {params.folder:q}"
        )


rule build_city_tables:
    input:
        many.folder / "blocks.parquet",
        many.folder / "zones.json",
        [many.folder / f"years/{year}{part}" for year in city.years for part in YEARLY_FILES],
        city.table_files,
    output:
        directory(many.folder / "zones"),
        many.folder / "built.json",
    log:
        plan.results / "logs/build_city_tables.log",
    benchmark:
        plan.results / "logs/build_city_tables.tsv"
    resources:
        mem_mb=4000,
    params:
        code=plan.code("build_city_tables"),
        settings=lambda wildcards: many.table_settings,
        folder=lambda wildcards: str(many.folder),
    shell:
        plan.command("build_city_tables", "--settings {params.settings:q} --folder {params.folder:q}")


rule estimate_city_zones:
    input:
        many.folder / "zones",
        many.folder / "built.json",
    output:
        many.folder / "epsilon.json",
    log:
        plan.results / "logs/estimate_city_zones.log",
    benchmark:
        plan.results / "logs/estimate_city_zones.tsv"
    resources:
        mem_mb=1000,
    params:
        code=plan.code("estimate_city_zones"),
        housing_share=plan.study.city.parameters.housing_share,
        folder=lambda wildcards: str(many.folder),
    shell:
        plan.command("estimate_city_zones", "--housing-share {params.housing_share} --folder {params.folder:q}")


rule solve_city_rises:
    input:
        many.folder / "zones",
        [many.folder / name for name in ("zones.json", "built.json", "epsilon.json")],
    output:
        [many.folder / name for name in ("summary.json", "analysis.json")],
        many.published,
    log:
        plan.results / "logs/solve_city_rises.log",
    benchmark:
        plan.results / "logs/solve_city_rises.tsv"
    resources:
        mem_mb=500,
    params:
        code=plan.code("solve_city_rises"),
        settings=lambda wildcards: many.rise_settings,
        published=lambda wildcards: [f"--published={path}" for path in many.published],
        folder=lambda wildcards: str(many.folder),
    shell:
        plan.command(
            "solve_city_rises", "--settings {params.settings:q} {params.published:q} --folder {params.folder:q}"
        )
