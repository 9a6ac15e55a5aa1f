import pytest

from spatialmw.data.workers import read_workers
from spatialmw.errors import InputError
from spatialmw.regional.readers.brazil import read_microregions, read_minimum_wages


def test_both_tables_give_the_same_microregions_and_cover_rais(real_data):
    ibge, other = (
        read_microregions(real_data / "brazil" / name)[0].set_index("municipality")["microregion"]
        for name in ("municipios_ibge.xls", "municipios.csv")
    )
    assert ibge.to_dict() == other.to_dict()
    assert (len(ibge), ibge.nunique()) == (5570, 558)
    jobs, _ = read_workers(real_data / "rais/rais2020_ports_bdd.csv.gz", ["municipality"])
    assert ibge[jobs["municipality"]].nunique() == 58


def test_ipeadata_has_every_month(real_data):
    wages, _ = read_minimum_wages(real_data / "brazil/ipeadata_salario_minimo.xls")
    assert (wages["year"] * 12 + wages["month"]).diff().iloc[1:].eq(1).all()
    assert wages.iloc[-1].tolist() == [2024, 12, 1412]


def test_october_survives_a_spreadsheet(tmp_path):
    (path := tmp_path / "wages.csv").write_text(
        "Data;Mínimo - MTE12_SALMIN12;\n1998.1;130,0;\n1998.01;120,0;\n", "utf-8"
    )
    assert read_minimum_wages(path)[0].to_numpy().tolist() == [[1998, 1, 120], [1998, 10, 130]]


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (read_minimum_wages, "date,minimum_wage\n1998-13,130", "row 2: date '1998-13' is not a month"),
        (read_minimum_wages, "date,minimum_wage\n1998-05-01,130\n1998.05,120", "row 3: .* repeats row 2"),
        (read_microregions, "municipality,microregion\n15,1", "row 2: municipality '15' is not an IBGE code"),
        (read_microregions, "municipality,microregion\n1100015,1\n110001,2", "row 3: municipality 110001 repeats"),
    ],
    ids=["month", "repeated month", "code", "two microregions"],
)
def test_refusals(tmp_path, read, text, message):
    (tmp_path / "table.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read(tmp_path / "table.csv")
