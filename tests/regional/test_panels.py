import json
import re

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtri

from spatialmw.config.loading import validate
from spatialmw.data.storage import write_json, write_parquet
from spatialmw.errors import InputError
from spatialmw.regional import CesProcess, NormalProcess, Specification, estimate
from spatialmw.regional.model.ces import CesMarket
from spatialmw.regional.model.normal import NormalMarket
from spatialmw.regional.report.sections import sections
from spatialmw.regional.settings import RegionalStudy
from spatialmw.regional.steps.regressions import AnalysisSettings, analyse_panel
from spatialmw.regional.steps.tally import TallySettings, tally_workers
from spatialmw.report.document import Page
from spatialmw.report.render import write_report
from tests.regional.worlds import drawn_panel

PEOPLE = 200_000
one = np.atleast_1d


def tally(folder, **settings):
    return tally_workers(TallySettings(data_dir=folder, **settings))


def evenly(count):
    return (np.arange(round(count)) + 0.5) / round(count)


def normal_workers(height):
    latent = 0.1 + 0.55 * ndtri(evenly(PEOPLE))
    wages = np.maximum(latent[latent >= -0.6 + np.log(0.7)], -0.6)
    if height:
        at_minimum = (np.abs(latent + 0.6) < 0.02).sum() / 0.04
        wages = np.append(wages, -0.6 + 0.25 * (1 - np.sqrt(evenly(at_minimum * height * 0.25 / 2))))
    return wages, NormalMarket(one(0.1), one(0.55), one(-0.6), 0.7, 0.25, height)


def ces_workers():
    market = CesMarket(one(0.25), one(-1.5), CesProcess())
    groups = zip(market.prices[:, 0], (0.25, 0.75), strict=True)
    latent = np.concatenate([price + 0.5 * ndtri(evenly(share * PEOPLE)) for price, share in groups])
    return latent[latent >= -1.5], market


@pytest.mark.parametrize(
    "world", [lambda: normal_workers(0), lambda: normal_workers(1.4), ces_workers], ids=list("abc")
)
def test_closed_forms_equal_simulated_workers_read_from_a_rais_file(tmp_path, world):
    wages, market = world()
    jobs = pd.DataFrame({"Município": 330455, "Vínculo Ativo 31/12": 1, "Vl Remun Dezembro Nom": 1e4 * np.exp(wages)})
    jobs.to_csv(tmp_path / "RJ2010.txt", sep=";", decimal=",", float_format="%.2f", encoding="latin-1", index=False)
    minimum = {2010: round(1e4 * np.exp(market.minimum[0]), 2), 2012: 2e4 * np.exp(market.minimum[0] + 0.2)}
    panel, _ = tally(
        tmp_path, workers="RJ2010.txt", minimum_wage={"levels": minimum}, years=(2010, 2012), prices={2010: 1, 2012: 2}
    )
    row = panel.iloc[0]
    assert "half1_gap" not in panel  # RAIS is a census
    assert row["employment"] / PEOPLE == pytest.approx(market.employment[0], abs=1e-4)
    for percent in (10, 25, 50, 75, 90):
        assert np.log(row[f"wage_p{percent}"] / 1e4) == pytest.approx(market.quantile(percent / 100)[0], abs=6e-4)
    exposure = np.ravel(market.exposure(market.minimum + 0.2))
    assert [row["fraction_affected"], row["gap"]] == pytest.approx(exposure, rel=1e-3)


def test_hours_merges_and_state_minimums(tmp_path):
    (tmp_path / "people.csv").write_text(
        "year,state,wage,hours,status\n2000,01,8,10,employed\n2000,02,20,30,employed\n2000,02,30,,employed\n"
        "2000,02,,,inactive\n2000,02,,,\n2000,,9,40,employed\n2000,06,9,40,employed\n"
    )
    (tmp_path / "merge.csv").write_text("region,merged\n2,01\n")
    (tmp_path / "states.csv").write_text("state,date,minimum_wage\n6,1999-01-01,8\n6,2001-01-01,12\n")
    panel, notes = tally(
        tmp_path,
        workers="people.csv",
        merge="merge.csv",
        weight_by_hours=True,
        minimum_wage={"levels": {2000: 5, 2001: 10}, "state": "states.csv"},
        years=(2000, 2001),
    )
    columns = ["region", "minimum_wage", "exposure_minimum", "employment", "population", "fraction_affected"]
    assert panel[columns].to_numpy().tolist() == [["01", 5, 10, 3, 4, 0.25], ["06", 8, 12, 1, 1, 1]]
    assert [note.count for note in notes if note.kind == "dropped"] == [1, 1, 1]
    with pytest.raises(InputError, match="No minimum wage is given for region 01 in 2001"):
        tally(tmp_path, workers="people.csv", minimum_wage={"levels": {2000: 5}}, years=(2000, 2001))


@pytest.fixture
def own_panel(tmp_path):
    panel = drawn_panel(NormalProcess(regional_share=0.4), 40)
    panel["region"] = panel["region"].str[2:]
    covariates = panel[["region", "year"]].assign(size=np.linspace(1, 5, 80), population=2.0)
    covariates.assign(region=covariates["region"].astype(int))[::-1].to_csv(tmp_path / "covariates.csv", index=False)
    panel.drop(columns="population").to_csv(tmp_path / "panel.csv", index=False)
    return panel.assign(**covariates)


def analyse(folder, **changes):
    asked = {"before": 0, "after": 1, "weights": "size", "designs": ["gap", "iv_two_instruments"]}
    settings = {"table": "panel.csv", "covariates": "covariates.csv", "estimate": asked} | changes
    analyse_panel(AnalysisSettings(data_dir=folder, **settings), folder / "panels/own")
    return Specification(**asked)


def test_a_finished_panel_reaches_the_report(tmp_path, own_panel):
    asked = analyse(tmp_path, bias_check={"replications": 20})
    stored = pd.read_csv(tmp_path / "panels/own/estimates.csv")
    assert stored["estimate"].to_numpy() == pytest.approx(estimate(own_panel, asked).tidy()["estimate"].to_numpy())
    found = sections(tmp_path, {"panels": {"own": None}, "experiments": {}, "replicate": None}, None)
    write_report(Page("Own", found), tmp_path, "png")
    page = (tmp_path / "report.html").read_text()
    assert "Weighted by size" in page
    assert "placebo estimates" not in page
    assert set(pd.read_csv(tmp_path / "panels/own/bias.csv")["data"]) == {"simulated"}


def test_mistakes_in_a_panel_are_named(tmp_path, own_panel):
    with pytest.raises(InputError, match="no index for 1"):
        analyse(tmp_path, prices={0: 100})
    rows = (tmp_path / "covariates.csv").read_text().splitlines()
    (tmp_path / "short.csv").write_text("\n".join(rows[:-1]))
    with pytest.raises(InputError, match="no row for region 000 in 0"):
        analyse(tmp_path, covariates="short.csv")
    for change, message in [
        ({"minimum_wage": own_panel["minimum_wage"] * 160}, "one unit"),
        ({"exposure_minimum": own_panel["minimum_wage"]}, "assumed_rise_percent"),
        ({"wage_p10": own_panel["wage_p10"].mask(own_panel.index == 4, 99)}, r"panel.csv, row 6: .* out of order"),
    ]:
        own_panel.assign(**change).to_csv(tmp_path / "panel.csv", index=False)
        with pytest.raises(InputError, match=message):
            analyse(tmp_path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ({}, "runs nothing"),
        ({"panels": {"a": {}}}, "either `workers`"),
        ({"panels": {"a": {"workers": "a.csv"}}}, "needs a rise"),
        ({"panels": {"a": {"workers": "a.csv", "assumed_rise_percent": 5}}}, "minimum is not given"),
        ({"panels": {"a": {"table": "a.csv", "regions": "county"}}}, "`regions` applies to `workers`"),
        ({"panels": {"a": {"table": "a.csv", "estimate": {"before": 2, "after": 1}}}}, "later than"),
        ({"experiments": {"a": {"normal": {"markdwn": 1}}}}, "Did you mean 'markdown'"),
        ({"experiments": {"a": {"ces": {}, "designs": "gaps"}}}, "Did you mean 'gap'"),
        ({"experiments": {"a": {}}}, "one model"),
    ],
)
def test_config_mistakes(content, message):
    with pytest.raises(InputError, match=message):
        validate(RegionalStudy, content, "study.yaml")


def test_the_cps_placebo_says_that_it_is_one(real_data, tmp_path):
    files = [f"epi_org/epi_cpsorg_sample_{year}.feather" for year in (2022, 2023)]
    levels = {"levels": {2022: 7.25, 2023: 7.25}}
    panel, _ = tally(real_data, workers=files, minimum_wage=levels, assumed_rise_percent=40)
    texas = pd.read_feather(real_data / files[0]).query("statefips == 48")
    paid, row = texas.dropna(subset="wage"), panel.query("name == 'TX'").iloc[0]
    assert len(panel) == 102
    assert row["employment"] / row["population"] == pytest.approx(np.average(texas["emp"], weights=texas["orgwgt"]))
    assert row["fraction_affected"] == pytest.approx(np.average(paid["wage"] < 10.149, weights=paid["orgwgt"]))

    write_parquet(tmp_path / "all.parquet", panel)
    write_json(tmp_path / "all.json", {"notes": []})
    asked = {"before": 2022, "after": 2023, "designs": "gap"}
    analyse(tmp_path, table=None, covariates=None, tallies=[tmp_path / "all.parquet"], estimate=asked)
    assert json.loads((tmp_path / "panels/own/summary.json").read_text())["placebo"]
    found = sections(tmp_path, {"panels": {"own": None}, "experiments": {}, "replicate": None}, None)
    assert found[0].opening
    assert re.search(r"did not rise, yet \d of 5 placebo estimates .* by the paper's", found[0].blocks[0].text)


def test_bite_by_microregion_in_the_rais_extract(real_data):
    source = {"path": "rais/rais2020_ports_bdd.csv.gz", "year": 2020}
    wage = {"brazil": "brazil/ipeadata_salario_minimo.xls"}
    panel, _ = tally(real_data, workers=source, regions="microregion", minimum_wage=wage, assumed_rise_percent=20)
    assert (len(panel), panel["employment"].sum(), (panel["employment"] >= 100).sum()) == (58, 38_447, 27)
    towns = pd.read_csv(real_data / "brazil/municipios.csv")
    jobs = pd.read_csv(real_data / source["path"]).query("valor_remuneracao_media > 0")
    santos = jobs[jobs["id_municipio"].isin(towns.loc[towns["microregion"] == 35063, "municipio"])]
    kaitz = panel.set_index("name").loc["Santos", "kaitz"]
    assert kaitz == pytest.approx(1045 / santos["valor_remuneracao_media"].median(), rel=1e-3)
