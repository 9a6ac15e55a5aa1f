import numpy as np
import pandas as pd
import pytest

from spatialmw.careers import check_histories
from spatialmw.careers.readers import nlsy79
from spatialmw.careers.settings import Nlsy
from spatialmw.careers.steps.nlsy import _quarters, build_from_nlsy
from spatialmw.config.files import TableFile
from spatialmw.errors import InputError

WEEKS = 320
# Each person's status as (code, weeks), from week 1; the rest is "no information".
SPELLS = {
    1: [(5, 27), (101, 40), (201, 25), (4, 6), (5, 3), (202, 30), (301, 26), (302, 26), (0, 13), (401, 26)],
    2: [(5, 20), (101, 50), (7, 100)],
    3: [(101, 100)],
    4: [(5, 300)],
    5: [(5, 14), (101, 26), (5, 215), (501, 40)],
    6: [(5, 14), (101, 100)],
    7: [(5, 14), (101, 100)],
}


@pytest.fixture
def files(tmp_path):
    status = np.array(
        [np.resize([*np.repeat(*zip(*spells, strict=True)), *[0] * WEEKS], WEEKS) for spells in SPELLS.values()]
    )
    weeks = [f"{week:04}_XRND" for week in range(1, WEEKS + 1)]
    arrays = pd.DataFrame(
        {"CASEID_1979": list(SPELLS), "STATUS_WK_NUM0000_XRND": 0}
        | {f"STATUS_WK_NUM{week}": column for week, column in zip(weeks, status.T, strict=True)}
        | {f"HRS_WORKED_WK_NUM{week}": 40 * (column > 99) for week, column in zip(weeks, status.T, strict=True)}
        | {"HRP1_1979": 350, "HRP1_1980": 400, "HRP2_1980": 525, "HRP1_1981": -4, "HRP2_1981": 12}
    )
    arrays.to_csv(tmp_path / "arrays.csv", index=False)
    texts = {
        "people": "person,birth_year,schooling\n" + "".join(f"{person},1960,12\n" for person in range(1, 7)),
        "employers": "person,job,employer\n1,101,mill\n1,201,mill\n1,202,shop\n",
        "locations": "person,date,city,size\n1,1978-09-01,Ames,small\n1,1979-02-01,Tulsa,medium\n"
        "1,1979-06-01,Ames,small\n1,1980-01-15,Ames,small\n1,1980-05-01,Tulsa,medium\n1,1981-03-01,Boston,large\n",
    }
    for name, text in texts.items():
        (tmp_path / f"{name}.csv").write_text(text)
    return Nlsy(**{name: tmp_path / f"{name}.csv" for name in Nlsy.model_fields})


def test_weekly_arrays_become_a_valid_history_and_every_loss_is_counted(files):
    table, notes = build_from_nlsy(files)
    histories, _ = check_histories(table)
    assert histories[["year", "quarter"]].iloc[[0, -1]].to_numpy().tolist() == [[1978, 3], [1981, 2]]
    jobs = histories.groupby("job").agg({"event": "first", "city": "first", "unemployed_weeks": "sum", "age": "size"})
    # The mill under two codes; a tie that goes to the later city; a job that borrows the next one's city.
    assert jobs.to_numpy().tolist() == [[0, "Ames", 0, 5], [4, "Tulsa", 9, 2], [2, "Boston", 0, 2], [1, "Boston", 0, 2]]
    assert histories["wage"].dropna().to_dict() == {2: 3.5, 4: 4.0, 6: 5.25}
    counts = {note.text: note.count for note in notes}
    people = ["not in `people`", "military", "record opens", "never seen", "four years", "no location is"]
    for words, count in [*((text, 1) for text in people), ("without information", 2), ("below $1", 1), ("not list", 2)]:
        assert [value for text, value in counts.items() if words in text] == [count], words


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("arrays", "STATUS_WK_NUM0007", "X", "no column STATUS_WK_NUM0007"),
        ("arrays", "\n2,0,5", "\n2,0,", "row 3: a cell is blank"),
        ("people", "6,1960", "66,1960", "no row for person 66"),
        ("locations", "Boston,large", "Boston,huge", "row 7: person 1 has the size class 'huge'"),
    ],
    ids=["week", "blank", "person", "size"],
)
def test_bad_files_are_refused(files, name, old, new, message):
    path = getattr(files, name).path
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        build_from_nlsy(files)


def test_job_codes_follow_the_survey_rounds():
    assert [nlsy79.job_code(year, 2) for year in (1979, 1994, 1996, 2014)] == [102, 1602, 1702, 2602]


def test_weeks_agree_with_the_surveys_own_calendar(real_data):
    official = pd.read_csv(real_data / "nls/continuous_week_crosswalk_2012.csv")
    calendar = _quarters(len(official))
    first = official.iloc[calendar["start"]]
    assert first["start_year"].tolist() == calendar["year"].tolist()
    assert first["start_month"].tolist() == (3 * calendar["quarter"] - 2).tolist()


def test_an_export_by_reference_number_is_refused_with_the_fix(real_data):
    with pytest.raises(InputError, match="question names as headers"):
        nlsy79.read_work_history(TableFile(path=real_data / "nls/NLS_79.csv.gz"), {"1"})
