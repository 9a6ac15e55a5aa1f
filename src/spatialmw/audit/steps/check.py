"""For `spatialmw check`: whether the track record's files fit together."""

from collections.abc import Iterator

from spatialmw.audit.settings import AuditStudy
from spatialmw.audit.steps.record.run import track_record
from spatialmw.notes import Attempt
from spatialmw.pipeline.plan import Plan


def checks(plan: Plan, study: AuditStudy) -> Iterator[Attempt]:
    if files := study.track_record:
        yield lambda: list(track_record(files.under(plan.data_dir))[1].values())
