"""One experiment of a study: from a zone's stored tables to the audit's files."""

from pathlib import Path

from spatialmw.audit.settings import Experiment
from spatialmw.audit.steps.bias import audit_designs
from spatialmw.city.steps.areas import expand_areas
from spatialmw.city.steps.zone_economy import stored_economy, zone_parameters
from spatialmw.config.base import Settings
from spatialmw.config.solver import Solver
from spatialmw.data.storage import atomic_folder, labelled, read_parquet, write_csv, write_json
from spatialmw.notes import notes_to_records


class Task(Settings):
    experiment: Experiment
    solver: Solver


def run_experiment(zone: Path, task: Task, out: Path) -> None:
    parameters, notes = zone_parameters(zone, task.experiment.parameters)
    where = expand_areas(task.experiment.where, read_parquet(zone / "locations.parquet"))
    rise, economy = task.experiment.model_copy(update={"where": tuple(where)}), stored_economy(zone)
    audit = audit_designs(economy, parameters, rise, read_parquet(zone / "blocks.parquet"), task.solver)
    record = {
        "simulated": True,
        "zone": rise.zone,
        "percent": rise.percent,
        "locations": len(audit.locations),
        "treated": int(audit.locations["treated"].sum()),
        "parameters": parameters.model_dump(),
        "notes": notes_to_records([*notes, *economy.notes, *audit.notes]),
    }
    with atomic_folder(out, "audit.json") as staging:
        write_csv(staging / "bias.csv", labelled(audit.tidy(), True))
        write_csv(staging / "estimates.csv", labelled(audit.estimates, True))
        write_csv(staging / "locations.csv", audit.locations)
        write_json(staging / "audit.json", record)
