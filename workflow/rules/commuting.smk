# Raw files → the fitted economy → the sweeps and the national counterfactuals → the comparison.

from spatialmw.pipeline.commuting import CommutingPlan

commuting = CommutingPlan(plan, plan.study.commuting)


rule fit_commuting:
    input:
        commuting.raw,
    output:
        commuting.folder / "economy.json",
        directory(commuting.folder / "fit"),
    log:
        plan.results / "logs/fit_commuting.log",
    benchmark:
        plan.results / "logs/fit_commuting.tsv"
    resources:
        mem_mb=1000,
    params:
        code=plan.code("fit_commuting"),
        settings=lambda wildcards: commuting.sources(),
        simulated=commuting.demo,
        folder=lambda wildcards: str(commuting.folder),
    shell:
        plan.command(
            "fit_commuting", "--settings {params.settings:q} --folder {params.folder:q} --simulated {params.simulated}"
        )


rule sweep_commuting:
    input:
        commuting.steps("economy.json", "fit"),
    output:
        directory(commuting.folder / "sweep"),
    log:
        plan.results / "logs/sweep_commuting.log",
    benchmark:
        plan.results / "logs/sweep_commuting.tsv"
    threads: 1 if commuting.demo else 4
    resources:
        mem_mb=1600,
    params:
        code=plan.code("sweep_commuting"),
        settings=lambda wildcards: commuting.settings("sweep_percent", "longest_commute_km", "solver"),
        folder=lambda wildcards: str(commuting.folder),
    shell:
        plan.command("sweep_commuting", "--settings {params.settings:q} --folder {params.folder:q}")


rule solve_commuting:
    input:
        commuting.steps("economy.json", "fit"),
    output:
        directory(commuting.folder / "counterfactuals"),
    log:
        plan.results / "logs/solve_commuting.log",
    benchmark:
        plan.results / "logs/solve_commuting.tsv"
    resources:
        mem_mb=1000,
    params:
        code=plan.code("solve_commuting"),
        settings=lambda wildcards: commuting.settings("sweep_percent", "sectors", "close_up", "solver"),
        folder=lambda wildcards: str(commuting.folder),
    shell:
        plan.command("solve_commuting", "--settings {params.settings:q} --folder {params.folder:q}")


rule compare_commuting:
    input:
        commuting.steps("fit", "sweep", "counterfactuals"),
        truth=[commuting.truth] if commuting.demo else [],
    output:
        commuting.comparison,
    log:
        plan.results / "logs/compare_commuting.log",
    benchmark:
        plan.results / "logs/compare_commuting.tsv"
    resources:
        mem_mb=300,
    params:
        code=plan.code("compare_commuting"),
        folder=lambda wildcards: str(commuting.folder),
    shell:
        plan.command("compare_commuting", "--folder {params.folder:q} {input.truth:q}")


if commuting.demo:

    rule simulate_commuting:
        output:
            commuting.simulated,
        log:
            plan.results / "logs/simulate_commuting.log",
        benchmark:
            plan.results / "logs/simulate_commuting.tsv"
        resources:
            mem_mb=300,
        params:
            code=plan.code("simulate_commuting"),
            settings=lambda wildcards: commuting.sources(),
            seed=plan.study.demo.seed,
            truth=lambda wildcards: str(commuting.truth),
        shell:
            plan.command(
                "simulate_commuting", "--settings {params.settings:q} --seed {params.seed} --truth {params.truth:q}"
            )
