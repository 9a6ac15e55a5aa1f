import pytest

from spatialmw import InputError
from spatialmw.config.files import TableFile
from spatialmw.data.adjacency import read_adjacency
from spatialmw.data.qcew import read_qcew
from spatialmw.data.qwi import read_qwi_outcomes

KEYS = "area_fips,own_code,industry_code,year,qtr,disclosure_code,"
QUARTERLY = f"""{KEYS}month1_emplvl,month2_emplvl,month3_emplvl,avg_wkly_wage
01000,5,722,2016,1,,900,900,900,310
1001,5,722,2016,1,,10,20,60,300
01003,5,722,2016,1,N,0,0,0,0
01001,3,722,2016,1,,5,5,5,400
01999,5,722,2016,1,,7,7,7,400
C1018,5,722,2016,1,,7,7,7,400
"""
ANNUAL = f"{KEYS}annual_avg_emplvl,annual_avg_wkly_wage\n01001,5,722,2017,A,,40,320\n"


@pytest.fixture
def files(tmp_path):
    def write(*texts):
        for number, text in enumerate(texts):
            (tmp_path / f"{number}.csv").write_text(text)
        return [TableFile(path=tmp_path / f"{number}.csv") for number in range(len(texts))]

    return write


def test_a_suppressed_cell_is_missing_and_counted(files):
    panel, notes = read_qcew(files(QUARTERLY), "722")
    assert panel.fillna(-1).to_numpy().tolist() == [["01001", 2016, 1, 30, 300], ["01003", 2016, 1, -1, -1]]
    assert [note.count for note in notes] == [4, 1]
    assert read_qcew(files(QUARTERLY), "722", "state")[0].to_numpy().tolist() == [["01", 2016, 1, 900, 310]]
    assert read_qcew(files(ANNUAL), "722")[0].to_numpy().tolist() == [["01001", 2017, 40, 320]]


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ([QUARTERLY, ANNUAL], "mix years with quarters"),
        ([ANNUAL, ANNUAL], "1.csv, row 2: place 01001, year 2017 repeats row 2 of 0.csv"),
        ([ANNUAL.replace("722", "72")], r"no county rows for industry 722 .*industries are 72\)"),
        ([ANNUAL.replace(",A,", ",3,")], "row 2: qtr '3' must be A"),
        ([ANNUAL.replace("annual_avg_emplvl", "jobs")], "has neither annual_avg_emplvl"),
    ],
)
def test_bad_qcew_files_are_refused(files, texts, message):
    with pytest.raises(InputError, match=message):
        read_qcew(files(*texts), "722")


def test_qwi_picks_its_workers_and_hides_a_suppressed_figure(files):
    text = "geography,industry,agegrp,year,quarter,Emp,sEmp,EarnS\n"
    text += "41001,00,A00,2013,1,90,1,2000\n41001,00,A01,2013,1,9,1,500\n41003,00,A01,2013,1,0,5,\n"
    text += "41,00,A01,2013,1,70,1,600\n"
    panel, _ = read_qwi_outcomes(files(text), workers={"agegrp": "A01"})
    assert panel.fillna(-1).to_numpy().tolist() == [["41001", 2013, 1, 9, 500], ["41003", 2013, 1, -1, -1]]
    with pytest.raises(InputError, match="no state rows for industry 00 and all workers"):
        read_qwi_outcomes(files(text), level="state")


def test_the_old_adjacency_file_is_filled_down_and_keeps_its_row_numbers(files):
    text = '"A, SD"\t46113\t"A, SD"\t46113\n\t\t"B, NE"\t31161\n"B, NE"\t31161\t"A, SD"\t46113\n\t\t"C, NE"\t31031\n'
    assert read_adjacency(*files(text))[0].to_numpy().tolist() == [["31161", "46102"], ["31031", "31161"]]
    with pytest.raises(InputError, match="row 4: neighbor"):
        read_adjacency(*files(text.replace("31031", "3103x")))


def test_the_real_files(real_data):
    for name, crossing in (("county_adjacency.txt", 1308), ("county_adjacency2024.txt.gz", 1306)):
        pairs, _ = read_adjacency(TableFile(path=real_data / "adjacency" / name))
        assert (pairs["county"].str[:2] != pairs["neighbor"].str[:2]).sum() == crossing
    franklin, _ = read_qcew([TableFile(path=real_data / "qcew/2023_a_area_39049.csv.gz")], "10", ownership="0")
    assert franklin.to_numpy().tolist() == [["39049", 2023, 772233, 1349]]
    oregon, _ = read_qwi_outcomes([TableFile(path=real_data / "qwi/or_county_sector_sex_2013_led_extract.csv.gz")])
    assert oregon["place"].nunique() == 36
    assert oregon.iloc[0].tolist() == ["41001", 2013, 1, 4369, 2712]
