import pandas as pd
import pytest

from spatialmw.config.files import TableFile
from spatialmw.data.acs_flows import read_acs_flows
from spatialmw.errors import InputError

PLACE = ["State FIPS Code", "County FIPS Code", "State Name", "County Name"]


def test_the_census_workbook(tmp_path):
    rows = [
        ["Table 1. Residence County to Workplace County Commuting Flows"],
        ["Residence", "", "", "", "Place of Work", "", "", "", "Commuting Flow"],
        [*PLACE, *PLACE, "Workers in Commuting Flow", "Margin of Error"],
        ["01", "001", "Alabama", "A", "013", "121", "Georgia", "B", 1200, 5],
        ["01", "001", "Alabama", "A", "", "", "Canada", "", 7, 5],
        ["72", "001", "Puerto Rico", "C", "072", "001", "Puerto Rico", "C", 30, 5],
        ["Source: U.S. Census Bureau"],
    ]
    pd.DataFrame([row + [""] * (10 - len(row)) for row in rows]).to_excel(
        tmp_path / "table1.xlsx", header=False, index=False, engine="openpyxl"
    )
    table = read_acs_flows(TableFile(path=tmp_path / "table1.xlsx"))
    assert table.frame.to_numpy().tolist() == [["01001", "13121", 1200]]
    assert [note.count for note in table.notes if note.unit == "workers"] == [1237, 30, 7]


def test_a_missing_count_is_refused_by_its_row(tmp_path):
    (tmp_path / "f.csv").write_text("h_state_fips,h_county_fips,w_state_fips,w_county_fips,flow\n01,001,001,001,NA\n")
    with pytest.raises(InputError, match="row 2: workers"):
        read_acs_flows(TableFile(path=tmp_path / "f.csv"))


def test_both_real_exports_agree(real_data):
    plain, excel = (
        read_acs_flows(TableFile(path=real_data / "acs_commuting" / f"jtw2009_2013{name}.csv.gz")).frame
        for name in ("", "_excel_export")
    )
    pd.testing.assert_frame_equal(plain, excel)
    assert (len(plain), plain["workers"].sum(), plain["residence"].nunique()) == (133_543, 139_679_674, 3143)
