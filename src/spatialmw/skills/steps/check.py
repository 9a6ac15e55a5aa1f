"""For `spatialmw check`: a table of locations is joined to its attributes, and the region found in it."""

from collections.abc import Iterator

from spatialmw.notes import Attempt, Note, notes_from_records
from spatialmw.pipeline.plan import Plan
from spatialmw.places import Places
from spatialmw.skills.settings import SkillsStudy
from spatialmw.skills.steps.experiments import region_members
from spatialmw.skills.steps.prepare import PrepareSettings, prepare


def checks(plan: Plan, study: SkillsStudy) -> Iterator[Attempt]:
    def locations() -> list[Note]:
        data = study.data.model_copy(update={"shipments": None})  # finding the routes is most of a run
        found = prepare(
            PrepareSettings(data=data, data_dir=plan.data_dir, sigma=study.parameters.sigma, simulated=False)
        )
        if study.region:
            members = region_members(study.region, found.locations)
            Places.from_frame(found.locations).select(members, "skills.region.where")
        return notes_from_records(found.record["notes"])

    if study.data.locations:
        yield locations
