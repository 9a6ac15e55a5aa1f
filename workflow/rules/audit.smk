# A city zone's tables and ε → simulated panels → each design's bias.

from spatialmw.audit.plan import placed_in

try:
    AUDITS = placed_in(plan.study.audit, plan.study.city)
except SpatialMWError as error:
    stop(*error.problems)

AUDIT_FILES = [
    str(plan.results / "audit/{audit_experiment}" / name)
    for name in ("bias.csv", "estimates.csv", "locations.csv", "audit.json")
]

plan.add_to_report(
    "audit",
    expand(AUDIT_FILES, audit_experiment=AUDITS),
    titles={name: experiment.title or name for name, experiment in AUDITS.items()},
)


def audit_inputs(wildcards):
    experiment = AUDITS[wildcards.audit_experiment]
    tables = [f"{name}.parquet" for name in ("flows", "locations", "labor", "blocks")]
    return city.zone_files(experiment.zone, *tables, *([] if experiment.parameters.epsilon else ["epsilon.json"]))


rule audit_designs:
    input:
        audit_inputs,
    output:
        AUDIT_FILES,
    resources:
        mem_mb=1000,
    params:
        settings=lambda wildcards: settings(
            experiment=AUDITS[wildcards.audit_experiment].model_dump(exclude={"title"}), solver=plan.study.city.solver
        ),
        zone=lambda wildcards: city.zone_folder(AUDITS[wildcards.audit_experiment].zone),
        out=lambda wildcards, output: str(Path(output[0]).parent),
    shell:
        plan.command("--settings {params.settings:q} --zone {params.zone:q} --out {params.out:q}")
