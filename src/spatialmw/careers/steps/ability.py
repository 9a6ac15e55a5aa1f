"""Table 8: whether the estimated type tells more about wages than a test score does."""

import numpy as np
import pandas as pd

from spatialmw.careers.model.describe import ability_regressions
from spatialmw.careers.readers.job_histories import PERSON
from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, read_table
from spatialmw.errors import InputError
from spatialmw.notes import Note
from spatialmw.places import id_key

SCORE = Column("test_score", blanks=True, aliases=("afqt", "score"))


def compare_abilities(
    histories: pd.DataFrame, types: pd.DataFrame, scores: TableFile | None
) -> tuple[pd.DataFrame, list[Note]]:
    sample, notes = histories.dropna(subset="wage").merge(types, on="person"), []
    if scores:
        table = read_table(scores, [PERSON, SCORE])
        table.frame["person"] = table.frame["person"].map(id_key)
        table.refuse_duplicates(["person"])
        people = pd.Series(sample["person"].unique())
        own = people.map(id_key).map(table.frame.set_index("person")["test_score"]).set_axis(people)
        if own.nunique() < 2:
            raise InputError(
                f"{table.path} has no two different scores for this group. Use the histories' `person` ids."
            )
        notes = [Note("read", f"{table.path.name}: test scores.", len(table.frame), "rows"), *table.notes]
        if missing := int(own.isna().sum()):
            notes.append(Note("dropped", "Left out of the ability regressions: no test score.", missing, "people"))
        sample = sample.assign(test_score=sample["person"].map((own - own.mean()) / own.std())).dropna(
            subset="test_score"
        )
    return ability_regressions(sample.assign(log_wage=np.log(sample["wage"] / sample["price_index"]))), notes
