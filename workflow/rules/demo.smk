# The simulated raw files, and the estimates beside the truth.

if plan.study.demo:

    rule simulate_demo:
        output:
            plan.simulated_files,
        log:
            plan.results / "logs/simulate_demo.log",
        benchmark:
            plan.results / "logs/simulate_demo.tsv"
        resources:
            mem_mb=1000,
        params:
            code=plan.code("simulate_demo"),
            settings=lambda wildcards: settings(**plan.study.demo.model_dump()),
            out=lambda wildcards: str(plan.data_dir),
        shell:
            plan.command("simulate_demo", "--settings {params.settings:q} --out {params.out:q}")

    rule compare_truth:
        input:
            city.result_files(),
        output:
            city.folder / "versus_truth.csv",
        log:
            plan.results / "logs/compare_truth.log",
        benchmark:
            plan.results / "logs/compare_truth.tsv"
        resources:
            mem_mb=500,
        params:
            code=plan.code("compare_truth"),
            settings=lambda wildcards: settings(demo=plan.study.demo, zones=city.zones, scenarios=city.scenarios),
            city=lambda wildcards: str(city.folder),
        shell:
            plan.command("compare_truth", "--settings {params.settings:q} --city {params.city:q}")
