# A city zone's tables and ε → simulated panels → each design's bias.
# Surveys, flows and outcomes → the track record.

from spatialmw.audit.plan import files_in, placed_in

try:
    AUDITS = placed_in(plan.study.audit, plan.study.city)
except SpatialMWError as error:
    stop(*error.problems)

AUDIT_FILES = [
    str(plan.results / "audit/{audit_experiment}" / name)
    for name in ("bias.csv", "estimates.csv", "locations.csv", "audit.json")
]
TRACK_RECORD = plan.study.audit.track_record and plan.study.audit.track_record.under(plan.data_dir)
RECORD_FILES = [
    plan.results / name for name in ("track_record.csv", "audit/track_record.csv", "audit/track_record.json")
]

plan.add_to_report(
    "audit",
    expand(AUDIT_FILES, audit_experiment=AUDITS) + (RECORD_FILES if TRACK_RECORD else []),
    track_record=bool(TRACK_RECORD),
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


if TRACK_RECORD:

    rule score_forecasts:
        input:
            plan.raw(dict.fromkeys(files_in(TRACK_RECORD))),
        output:
            RECORD_FILES,
        resources:
            mem_mb=2000,
        params:
            settings=lambda wildcards: TRACK_RECORD.model_dump_json(),
            results=lambda wildcards: str(plan.results),
        shell:
            plan.command("--settings {params.settings:q} --results {params.results:q}")
