# The one report of a study.

from spatialmw.data.boundaries import find_boundaries
from spatialmw.parts import PARTS

BOUNDARIES = plan.raw(
    plan.study.report.under(plan.data_dir).boundaries or find_boundaries(plan.data_dir / "boundaries")
)


rule write_report:
    input:
        plan.report_inputs,
        BOUNDARIES,
    output:
        plan.results / "report.html",
        directory(plan.results / "tables"),
        directory(plan.results / "figures"),
        plan.results / "logs/answer.txt",
    threads: 4
    resources:
        mem_mb=1000,
    params:
        imports=[f"{PARTS[part].package}.report.sections" for part in plan.study.parts],
        settings=lambda wildcards: settings(
            title=plan.study.title,
            simulated=plan.study.demo is not None,
            report=plan.study.report.model_dump() | {"boundaries": BOUNDARIES},
            parts=plan.report_parts,
        ),
        results=lambda wildcards: str(plan.results),
    shell:
        plan.command("--settings {params.settings:q} --results {params.results:q} --threads {threads}")
