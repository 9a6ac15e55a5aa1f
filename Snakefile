# Runs one study: snakemake --cores N [--configfile config/STUDY.yaml] [--config data_dir=DIR].

import os
import sys
from pathlib import Path

from spatialmw.errors import SpatialMWError
from spatialmw.pipeline.guard import Guard
from spatialmw.pipeline.listing import answer_listing
from spatialmw.pipeline.plan import Plan, settings
from spatialmw.pipeline.server import StepServer


def stop(*messages):
    # Snakemake would wrap an exception, SystemExit too, in a traceback.
    print(*(f"Error: {message}" for message in messages), sep="\n", file=sys.stderr, flush=True)
    os._exit(1)


try:
    # The files are read again, since Snakemake's own reading turns the id 06037 into 3103.
    plan = Plan.load(
        [Path(file) for file in workflow.config_settings.configfiles],
        workflow.config_settings.config or {},
        Path(workflow.snakefile).parent,
    )
except SpatialMWError as error:
    stop(*error.problems)
server = StepServer(workflow.is_main_process and not workflow.output_settings.dryrun)


rule all:
    default_target: True
    input:
        plan.results / "report.html",
        plan.results / "provenance.json",


for part in plan.study.parts:

    include: f"workflow/rules/{part}.smk"


include: "workflow/rules/report.smk"
include: "workflow/rules/provenance.smk"
include: "workflow/rules/retrieve.smk"


plan.complete(workflow.rules)
answer_listing(plan)
guard = Guard(plan, workflow.rules)
obstacles = plan.missing_messages() + guard.objections()
if obstacles and not workflow.output_settings.dryrun:
    stop(*obstacles)
for message in obstacles:
    print(f"Warning: {message}", file=sys.stderr)


onstart:
    guard.start()
    server.offer(workflow.local_exec)


onsuccess:
    guard.finish()
    server.correct_benchmarks()


onerror:
    guard.finish()
    server.correct_benchmarks()
