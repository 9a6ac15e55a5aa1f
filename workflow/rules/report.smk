# The one report of a study.


rule write_report:
    input:
        plan.report_inputs,
    output:
        plan.results / "report.html",
        directory(plan.results / "tables"),
        directory(plan.results / "figures"),
    log:
        plan.results / "logs/write_report.log",
    benchmark:
        plan.results / "logs/write_report.tsv"
    resources:
        mem_mb=1000,
    params:
        code=plan.code("write_report", *(f"spatialmw.studies.{part}.sections" for part in plan.study.parts)),
        settings=lambda wildcards: settings(
            title=plan.study.title or plan.name,
            simulated=plan.study.demo is not None,
            report=plan.study.report,
            parts=plan.report_parts,
        ),
        results=lambda wildcards: str(plan.results),
    shell:
        plan.command("write_report", "--settings {params.settings:q} --results {params.results:q}")
