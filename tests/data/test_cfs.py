import pytest

from spatialmw.config.files import TableFile
from spatialmw.data.cfs import read_area_flows, read_county_areas, read_state_flows
from spatialmw.errors import InputError


def test_area_codes_get_their_zero_back(tmp_path):
    (tmp_path / "f.csv").write_text("orig_cfs_code,dest_cfs_code,truck,rail,water,air\n1142,199999,1,2,3,4\n")
    row = read_area_flows(TableFile(path=tmp_path / "f.csv")).frame.iloc[0]
    assert (row["origin"], row["destination"], row["value"]) == ("01142", "0199999", 10)


def test_state_flows_sum_sectors_in_one_year(tmp_path):
    source = TableFile(path=tmp_path / "f.csv")
    source.path.write_text(
        "year,importer,sector,tradeOhio,tradeNewYork\n2007,New York,1,1,2\n2007,New York,2,3,4\n2012,Ohio,1,9,9\n"
    )
    flows = read_state_flows(source, 2007).frame.set_index(["origin", "destination"])["value"]
    assert flows.to_dict() == {("Ohio", "NewYork"): 4, ("NewYork", "NewYork"): 6}
    with pytest.raises(InputError, match="Choose from 2007, 2012"):
        read_state_flows(source, 2010)


def test_real_files_have_their_documented_totals(real_data):
    def file(name):
        return TableFile(path=real_data / "cfs" / name)

    flows = read_area_flows(file("cfs2007_area_pairs_by_mode.csv")).frame
    assert flows["value"].sum() == pytest.approx(4.92e6, rel=2e-3)
    derived = read_county_areas(file("cfs2007_county_to_area.csv")).frame.set_index("county")["area"]
    official = read_county_areas(file("cfs-area-lookup-2007-and-2012.xlsx")).frame.set_index("county")["area"]
    assert set(derived) == set(flows["origin"])
    assert (len(official), official.nunique()) == (3143, 123)
    assert (official.reindex(derived.index) == derived).mean() > 0.97
    states = read_state_flows(file("CFS_Xijk.dta"), 2007).frame
    assert set(states["origin"]) == set(states["destination"])
    assert states["value"].sum() == pytest.approx(9.71e6, rel=2e-3)
