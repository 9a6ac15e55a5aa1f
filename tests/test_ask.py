"""`ask` and `run`, on a small simulated state in the agencies' formats, and on the real files."""

import json
import shutil
import threading
from datetime import date
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from spatialmw import InputError
from spatialmw.city.steps.areas import expand_areas
from spatialmw.city.steps.zone_blocks import BlockSettings, zone_blocks
from spatialmw.cli import main
from spatialmw.commands.ask import place as places
from spatialmw.commands.ask.files import Library
from spatialmw.commands.ask.study import write_study
from spatialmw.commands.run import Progress
from spatialmw.config.agencies import LOCAL_MINIMUMS, NEWER_MINIMUMS
from spatialmw.config.sources import source_of
from spatialmw.config.study import load_study
from spatialmw.places import Places

NOW = date.today().year
THEN, BY = NOW - 3, NOW + 4
MAIN, AUX = (f"lodes/LODES8/ri_od_{part}_JT00_{THEN}.csv.gz" for part in ("main", "aux"))
MORG = f"nber_morg/morg{THEN % 100}.dta"
BLOCKS = [  # county, subdivision, place
    ("44007", "Alder", "4400710000", "Alder city", "4410000", "Alder city, RI"),
    ("44007", "Alder", "4400720000", "St. Cañon town", "4420100", "St. Cañon CDP, RI"),
    ("44007", "Alder", "4400720000", "St. Cañon town", "9999999", ""),
    ("44007", "Alder", "4400730000", "Twin town", "9999999", ""),
    ("44003", "Birch", "4400330000", "Twin town", "9999999", ""),
]


def at(folder, name):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    return folder / name


@pytest.fixture
def raw(tmp_path, monkeypatch):
    """The state's minimum is $12, and Alder's own $14. Every surveyed worker earns $15 or $40."""
    monkeypatch.chdir(tmp_path)
    folder, rng = Path("data/raw"), np.random.default_rng(0)
    blocks = pd.DataFrame(BLOCKS, columns=["cty", "county", "ctycsub", "town", "stplc", "stplcname"])
    blocks["trct"] = blocks["cty"] + [f"000{row}00" for row in blocks.index]
    blocks.assign(
        tabblk2020=blocks["trct"] + "1000",
        stusps="RI",
        ctyname=blocks["county"] + " County, RI",
        trctname=blocks["trct"],
        ctycsubname=blocks["town"] + " (" + blocks["county"] + ", RI)",
        blklatdd=41.5 + rng.random(5) / 5,
        blklondd=-71.5 + rng.random(5) / 5,
    ).to_csv(at(folder, "lodes/LODES8/ri_xwalk.csv.gz"), index=False)
    codes = list(blocks["trct"] + "1000")
    for name, homes in ((MAIN, codes), (AUX, ["250050001001000"])):
        flows = pd.MultiIndex.from_product([codes, homes], names=["w_geocode", "h_geocode"]).to_frame()
        groups = {f"S{kind}0{group}": 100 for kind in "AEI" for group in (1, 2, 3)}
        flows.assign(S000=300, **groups, createdate=20250101).to_csv(folder / name, index=False)
    rate = np.tile([15.0, 40.0], 200)
    survey = {"year": THEN, "intmonth": 6, "stfips": np.repeat([44, 25], 200), "earnwt": 12000.0, "uhourse": 40}
    survey |= {"paidhre": 1, "earnhre": 100 * rate, "earnwke": 40 * rate}
    pd.DataFrame(survey).to_stata(at(folder, MORG), write_index=False)
    months = pd.date_range(f"{THEN}", f"{BY}-12", freq="MS")
    wide = pd.DataFrame({"Notes": months.strftime("%b-%y"), "US": "$7.25", "MA": "$13.00", "RI": "$12.00"})
    wide.to_csv(at(folder, NEWER_MINIMUMS[0].path), index=False)
    local = {"statefips": [44], "City/County": "Alder", "year": THEN, "month": 1, "day": 1, "mw": 14}
    pd.DataFrame(local).to_excel(at(folder, LOCAL_MINIMUMS.path), index=False)
    return folder


def study(folder, typed, to="20", by=BY):
    return load_study([write_study(typed, to, by, Library(folder), Path())], {}).impact


def command(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.mark.parametrize(
    ("typed", "code", "first"),
    [
        ("ALDER, ri", "4410000", 15.5),  # from the city's own $14
        ("City of Alder", "4410000", 15.5),
        ("alder county, Rhode Island", "44007", 14),
        ("Saint Canon R.I.", "4400720000", 14),  # the town, not the census place within it
        ("Birch, RI", "44003", 14),
        ("4400730000", "4400730000", 14),
        ("ri", "44", 14),
        ("Massachusetts", "25", 14.75),
        ("U.S.", None, 14),
    ],
)
def test_a_name_becomes_its_code_and_even_steps_from_its_law(raw, typed, code, first):
    impact = study(raw, typed, "$20")
    assert impact.proposal.where == (code and (code,))
    assert list(impact.proposal.steps) == [date(year, 1, 1) for year in range(NOW + 1, BY + 1)]
    assert list(impact.proposal.steps.values()) == pytest.approx(np.linspace(first, 20, 4))
    assert (impact.lodes is not None) == str(code).startswith("44")


@pytest.mark.parametrize(
    ("typed", "to", "by", "message"),
    [
        ("Twin, RI", 20, BY, "could be 4400730000 (Twin town (Alder, RI)), 4400330000"),
        ("Aldr, RI", 20, BY, "Did you mean 'Alder'?"),
        ("Alder, Rhod Island", 20, BY, "Did you mean 'Rhode Island'?"),
        ("Puerto Rico", 20, BY, "not one of the 50 states"),
        ("Alder, RI", 14, BY, "the minimum in Alder, RI is $14.00 today"),
        ("RI", "$170", BY, "$170 is no hourly minimum"),
        ("RI", "nan", BY, "is no amount"),
        ("RI", 20, NOW, f"Give a year from {NOW + 1}"),
        ("Boston, MA", 20, BY, "ma_xwalk.csv.gz  from https://lehd"),
    ],
)
def test_a_question_without_an_answer_is_refused_and_writes_nothing(raw, typed, to, by, message):
    result = command("ask", typed, "--to", to, "--by", by)
    assert result.exit_code == 1
    assert message in result.output
    assert [path.name for path in Path().iterdir()] == ["data"]


def test_the_newest_whole_year_is_taken_and_only_what_is_missing_is_named(raw):
    for year, names in ((THEN - 1, (MAIN, AUX)), (THEN + 1, (MAIN,)), (THEN + 2, (MAIN, AUX))):
        for name in names:
            shutil.copy(raw / name, raw / name.replace(str(THEN), str(year)))
    unpublished = raw / MAIN.replace(str(THEN), str(THEN + 2))
    pd.read_csv(unpublished).head(0).to_csv(unpublished, index=False)
    for name in ("morg99.dta", f"morg{THEN - 1}.dta", f"morg{THEN - 2}.dta"):
        (raw / "nber_morg" / name).touch()
    impact = study(raw, "Alder, RI")
    assert impact.lodes.years == (THEN,)
    assert [file.path.name for file in impact.inputs.workers] == [f"morg{THEN - 1}.dta", Path(MORG).name]

    (raw / "lodes/LODES8/ri_xwalk.csv.gz").unlink()
    output = command("ask", "Alder, RI", "--to", 20, "--by", BY).output
    assert [line.split()[0] for line in output.splitlines() if " from http" in line] == ["lodes/LODES8/ri_xwalk.csv.gz"]


def test_an_edited_config_is_kept(raw):
    write = partial(write_study, "RI", "20", BY, Library(raw), Path())
    path = write()
    assert write() == path
    path.write_text(edited := path.read_text().replace("0.04", "0.03"))
    assert write() == write() != path
    assert path.read_text() == edited


@pytest.mark.slow
def test_from_an_empty_folder_to_the_brief_through_a_mirror(raw, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for file in [file for file in raw.rglob("*") if file.is_file()]:
        file.rename(at(Path("mirror"), source_of(file).addresses[0].removeprefix("https://")))
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory="mirror")) as server:
        monkeypatch.setattr(SimpleHTTPRequestHandler, "log_message", lambda *_: None)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        options = "--data-dir", "new: data", "--out", "my city", "--mirror", f"http://127.0.0.1:{server.server_port}"
        result = command("ask", "Alder, RI", "--to", 30, "--by", NOW + 1, "--download", *options)
        server.shutdown()
    lines = result.output.splitlines()
    assert result.exit_code == 0, result.output
    assert len(lines) < 40
    report = Path(lines[-1].removeprefix("Report: "))
    assert report.is_relative_to("my city")
    assert "Alder" in report.read_text(encoding="utf-8")
    found = json.loads((report.parent / "impact/summary.json").read_text())["proposals"]["proposal"]["result"]
    # The city has 300 jobs for each of six homes. Half of them pay $15, and one home is the city itself.
    expected = {"jobs": 1800, "directly_affected": 900, "share_inside": 1 / 6, "law_lowest": 14}
    assert {name: found[name] for name in expected} == pytest.approx(expected)

    config = next(Path("my city/config").iterdir())
    config.write_text(config.read_text().replace('"4410000"', "Nowhere"))
    result = command("run", "--config", config, "--out", "my city", "--data-dir", "new: data", "--cores", 1)
    assert result.exit_code == 1
    assert result.output.splitlines()[-1].startswith("Error: proposal.where: no place is called 'Nowhere'.")
    assert "Error in rule" in Path(result.output.strip().rpartition("Log: ")[2]).read_text()


@pytest.mark.parametrize(("text", "message"), [("impact: [", "line 1"), ("model: city", "spatialmw solve")])
def test_run_refuses_a_bad_config_before_it_starts(tmp_path, text, message):
    (tmp_path / "study.yaml").write_text(text)
    assert message in command("run", "--config", tmp_path / "study.yaml", "--out", tmp_path).output
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize(("live", "lines"), [(False, 4), (True, 0)])
def test_progress_takes_few_lines(capsys, live, lines):
    progress = Progress("demo")
    progress.live = live
    for line in ["total      90", "localrule solve_zone:", *(f"{done} of 90 steps (1%) done" for done in range(91))]:
        progress.read(line)
        progress.show()
    shown = capsys.readouterr().err
    assert shown.count("\n") == lines
    assert "45 of 90 steps" in shown


def test_a_model_s_locations_are_found_by_name_but_a_county_never_by_a_city_s():
    names = {"4459000": "Providence city, RI", "48225": "Houston County, TX", "01069": "Houston County", "x": "東京"}
    own = Places.from_frame(pd.DataFrame({"id": list(names), "name": list(names.values()), "lat": 0, "lon": 0}))
    assert own.select(["providence", "Houston County, Alabama", "東京"], "where").tolist() == [True, False, True, True]
    for typed in ("Houston, TX", "Providence, UT", "大阪"):
        with pytest.raises(InputError, match="no location has"):
            own.select([typed], "where")
    with pytest.raises(InputError, match=r"could be 48225 .* 01069"):
        own.select(["houston  county"], "where")


@pytest.mark.parametrize("geography", ["city", "subdivision"])
def test_a_city_study_s_names_mean_what_its_codes_do(raw, geography):
    def blocks(city, counties):
        extent = {"geography": geography, "counties": counties, "places": city if geography == "city" else None}
        files = {"crosswalks": [raw / "lodes/LODES8/ri_xwalk.csv.gz"], "commuting_zones": None}
        return zone_blocks(BlockSettings(**files, version=8, county_from="crosswalk", extent=extent))[0]

    assert blocks("alder, ri", "Alder County").equals(blocks("4410000", "44007"))
    with pytest.raises(InputError, match="Did you mean 'Birch County, RI'"):
        blocks("Alder", "Burch County, RI")
    zone = blocks("Alder", None).drop_duplicates("location").rename(columns={"location": "id", "county": "counties"})
    for name, code in {"Alder County, RI": "44007", "rhode island": "44", "Alder": zone["id"].iloc[1]}.items():
        assert expand_areas([name], zone) == expand_areas([code], zone) != [name]


@pytest.mark.slow
def test_each_of_rhode_island_s_39_cities_and_towns_is_found_whole(real_data, monkeypatch):
    library = Library(real_data)
    assert library.lodes("ma") is None
    areas = places._areas(library, lodes := library.lodes("ri"))
    monkeypatch.setattr(places, "_areas", lambda *_: areas)
    towns = areas[areas["subdivision_name"].str.contains(" (?:town|city) ", na=False)].groupby("subdivision_name")
    assert len(towns) == 39
    for name, parts in towns:
        found = places.local_place(f"{name.split(' (')[0][:-5].upper()}, RI", library, lodes)
        assert set(found.parts["subdivision"]) == set(parts["subdivision"]), name
        assert len(found.parts) == len(parts), name
