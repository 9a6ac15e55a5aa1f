# Runs one study: snakemake --cores N [--configfile config/STUDY.yaml] [--config data_dir=DIR].

import os
import sys
from pathlib import Path

from spatialmw.errors import SpatialMWError
from spatialmw.pipeline.plan import Plan, settings


def stop(message):
    # Snakemake would wrap an exception, SystemExit too, in a traceback.
    print(f"Error: {message}", file=sys.stderr, flush=True)
    os._exit(1)


try:
    # The files are read again, since Snakemake's own reading turns the id 06037 into 3103.
    plan = Plan.load(
        [Path(file) for file in workflow.config_settings.configfiles],
        workflow.config_settings.config or {},
        Path(workflow.basedir),
    )
except SpatialMWError as error:
    stop(error)


rule all:
    input:
        plan.results / "report.html",


for part in plan.study.parts:

    include: f"workflow/rules/{part}.smk"


include: "workflow/rules/report.smk"


if plan.missing and workflow.output_settings.dryrun:
    print(f"Warning: {plan.missing_message()}", file=sys.stderr)
elif plan.missing:
    stop(plan.missing_message())
