# The one report of a study.

from spatialmw.parts import PARTS


rule write_report:
    input:
        plan.report_inputs,
    output:
        plan.results / "report.html",
        directory(plan.results / "tables"),
        directory(plan.results / "figures"),
    resources:
        mem_mb=1000,
    params:
        imports=[f"{PARTS[part].package}.report.sections" for part in plan.study.parts],
        settings=lambda wildcards: settings(
            title=plan.study.title or plan.name,
            simulated=plan.study.demo is not None,
            report=plan.study.report,
            parts=plan.report_parts,
        ),
        results=lambda wildcards: str(plan.results),
    shell:
        plan.command("--settings {params.settings:q} --results {params.results:q}")
