# Raw files → the fitted economy → the sweeps and the national counterfactuals → the comparison.

from spatialmw.commuting.plan import CommutingPlan

commuting = CommutingPlan(plan, plan.study.commuting)


rule fit_commuting:
    input:
        commuting.raw,
    output:
        commuting.folder / "economy.json",
        directory(commuting.folder / "fit"),
    resources:
        mem_mb=1000,
    params:
        settings=lambda wildcards: commuting.sources(),
        simulated=commuting.demo,
        folder=lambda wildcards: str(commuting.folder),
    shell:
        plan.command("--settings {params.settings:q} --folder {params.folder:q} --simulated {params.simulated}")


rule sweep_commuting:
    input:
        commuting.steps("economy.json", "fit"),
    output:
        directory(commuting.folder / "sweep"),
    threads: 1 if commuting.demo else 4
    resources:
        mem_mb=1600,
    params:
        settings=lambda wildcards: commuting.settings("sweep_percent", "longest_commute_km", "solver"),
        folder=lambda wildcards: str(commuting.folder),
    shell:
        plan.command("--settings {params.settings:q} --folder {params.folder:q}")


rule solve_commuting:
    input:
        commuting.steps("economy.json", "fit"),
    output:
        directory(commuting.folder / "counterfactuals"),
    resources:
        mem_mb=1000,
    params:
        settings=lambda wildcards: commuting.settings("sweep_percent", "sectors", "close_up", "solver"),
        folder=lambda wildcards: str(commuting.folder),
    shell:
        plan.command("--settings {params.settings:q} --folder {params.folder:q}")


rule compare_commuting:
    input:
        commuting.steps("fit", "sweep", "counterfactuals"),
        truth=[commuting.truth] if commuting.demo else [],
    output:
        commuting.comparison,
    resources:
        mem_mb=300,
    params:
        folder=lambda wildcards: str(commuting.folder),
    shell:
        plan.command("--folder {params.folder:q} {input.truth:q}")


if commuting.demo:

    rule simulate_commuting:
        output:
            commuting.simulated,
        resources:
            mem_mb=300,
        params:
            settings=lambda wildcards: commuting.sources(),
            seed=plan.study.demo.seed,
            truth=lambda wildcards: str(commuting.truth),
        shell:
            plan.command("--settings {params.settings:q} --seed {params.seed} --truth {params.truth:q}")
