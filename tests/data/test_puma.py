import numpy as np
import pandas as pd
import pytest

from spatialmw.data.puma import apportion, read_puma_crosswalk
from spatialmw.data.workers import read_workers
from spatialmw.errors import InputError

METROS = """\
state,puma22,cbsa20,afact
State code,PUMA (2022),CBSA,puma22-to-cbsa20 allocation factor
6,101,41860,1
06,00102,41860,0.333
06,00102,41940,0.333
06,00102,99999,0.333
06,00103, ,1
"""


def crosswalk(folder, text, target="county"):
    (folder / "geocorr.csv").write_text(text)
    return read_puma_crosswalk(folder / "geocorr.csv", target)[0]


def test_weights_are_shared_among_metros_and_the_rest_is_counted(tmp_path):
    workers = pd.DataFrame({"puma": ["0600101", "0600102", "0600103", "4400101"], "weight": [10.0, 30, 5, 7]})
    shared, notes = apportion(workers, crosswalk(tmp_path, METROS, "metro"))
    assert shared.groupby("area")["weight"].sum().to_dict() == pytest.approx({"41860": 20, "41940": 10})
    assert [(note.count, note.unit) for note in notes] == [(1, "rows"), (pytest.approx(15), "people")]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("01,00100,01033,1\n01,00100,01077,1", "row 2: the allocation factors of PUMA 0100100 sum to 2"),
        ("01,00100,01033,1\n01,00200,01077,x", "row 3: afact 'x' is not a share"),
        ("01,00100,01033,1\n01,00200,Colbert,1", "row 3: county 'Colbert' is not a code"),
        ("AL,00100,01033,1\nAL,00200,01077,1", "state 'AL' is not a code"),
    ],
)
def test_a_bad_crosswalk_is_refused(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        crosswalk(tmp_path, f"state,puma12,county,afact\n{rows}\n")


@pytest.mark.parametrize("name", ["county2010_to_puma2000.csv", "county2010_to_puma2012.csv"])
def test_shares_equal_those_of_the_files_own_populations(real_data, name):
    shares = read_puma_crosswalk(path := real_data / "geocorr" / name)[0].set_index(["puma", "area"])["share"]
    plain = pd.read_csv(path, skiprows=[1], encoding="latin-1", dtype=str)
    people = plain["pop10"].astype(float).set_axis([plain["state"] + plain.iloc[:, 2], plain["county"]])
    np.testing.assert_allclose(shares, (people / people.groupby(level=0).transform("sum"))[shares.index], atol=1e-5)


def test_the_two_directions_agree(real_data):
    by_people, by_homes = (
        read_puma_crosswalk(real_data / "geocorr" / name)[0].set_index(["puma", "area"])["share"]
        for name in ("county2010_to_puma2012.csv", "geocorr_puma2010_county2010.csv")
    )
    assert by_people.index.equals(by_homes.index)
    assert (by_people - by_homes).abs().mean() < 0.01


def test_apportioning_keeps_the_weight_and_refuses_another_decades_pumas(real_data):
    workers, _ = read_workers(real_data / "acs_pums/acs2011_person_sample.csv.gz", ["puma", "weight"])
    pumas, _ = read_puma_crosswalk(real_data / "geocorr/county2010_to_puma2000.csv")
    shared, notes = apportion(workers, pumas)
    assert shared["weight"].sum() == pytest.approx(workers["weight"][workers["puma"].isin(pumas["puma"])].sum())
    assert [note.count for note in notes] == [4]
    with pytest.raises(InputError, match="redrawn after each census"):
        apportion(workers, read_puma_crosswalk(real_data / "geocorr/county2010_to_puma2012.csv")[0])
