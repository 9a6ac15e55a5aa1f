"""Units, and what people type: the small cases in tests/cases, and each message's advice followed to its end."""

import errno
import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from typing import Literal

import click
import pandas as pd
import pyarrow as pa
import pytest
from click.testing import CliRunner

import spatialmw
from spatialmw import InputError
from spatialmw.cli import main
from spatialmw.commands.solve import load_scenario
from spatialmw.config.base import Number, Settings
from spatialmw.config.files import TableFile
from spatialmw.config.loading import validate
from spatialmw.data.commuting_zones import read_commuting_zones
from spatialmw.data.minimum_wage import read_changes
from spatialmw.pipeline.plan import Plan
from spatialmw.pipeline.script import plain_errors

LIBRARY_WORDS = re.compile(
    r"Input should|valid (number|integer|string|boolean)|pattern|\^|\[key\]|function-|constrained|literal\[|"
    r"mapping|scalar|token|<block|<stream|Traceback|unable to parse"
)


@pytest.fixture
def case(root, tmp_path, monkeypatch):
    def enter(name):
        shutil.copytree(root / "tests/cases" / name, tmp_path, dirs_exist_ok=True)
        monkeypatch.chdir(tmp_path)
        return tmp_path

    return enter


def run(*arguments):
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def warnings_of(solution):
    return [note["text"] for note in solution.summary["notes"] if note["kind"] == "warning"]


def in_commuters(solution):
    row = solution.changes.query("id == 'A' and variable == 'in_commuters'").iloc[0]
    return 100 * (row["counterfactual"] / row["baseline"] - 1)


def test_annual_pay_is_named_on_the_terminal_and_in_the_report(case):
    folder = case("annual_wages")
    said = "wage 20,800 is too high for an hourly wage"
    assert run("solve", "--config", "s.yaml", "--out", "out").output.count(said) == 1
    assert said in (folder / "out/report.html").read_text()
    checked = run("check", "--config", "s.yaml")
    assert (checked.exit_code, checked.output.count(said)) == (0, 1)
    edit(folder / "labor.csv", "20800", str(20800 / 2080))
    edit(folder / "labor.csv", "8320", str(8320 / 2080))
    assert warnings_of(spatialmw.solve("s.yaml")) == []


def test_a_benefit_that_is_a_share(case):
    case("benefit_as_rate")
    assert "benefit 0.4 looks like a share" in repr(spatialmw.solve("s.yaml"))
    right = spatialmw.solve("right.yaml")
    assert (warnings_of(right), round(right.summary["welfare"]["low"], 4)) == ([], 1.0164)


def test_swapped_coordinates(case):
    case("lat_lon_swapped")
    assert "look swapped" in repr(spatialmw.solve("s.yaml"))
    right = spatialmw.solve("right.yaml")
    assert (warnings_of(right), round(in_commuters(right), 2)) == ([], 7.22)


def test_an_error_mark_names_no_zone(case):
    with pytest.raises(InputError, match="row 5: zone '#N/A' is missing"):
        read_commuting_zones(TableFile(path=case("na_as_code") / "cz.csv"))


def test_an_error_mark_is_no_local_minimum(tmp_path):
    (tmp_path / "local.csv").write_text("state,locality,date,mw\n44,A,2019-01-01,12\n44,A,2020-01-01,#N/A\n")
    with pytest.raises(InputError, match="row 3: minimum_wage '#N/A' is missing"):
        read_changes(TableFile(path=tmp_path / "local.csv"), ["state", "locality"])


def test_two_digit_years_are_refused_until_written_in_full(case):
    path = case("two_digit_year") / "mw.csv"
    with pytest.raises(InputError, match="row 2: year '18' is not a four-digit year"):
        read_changes(TableFile(path=path), ["state"])
    edit(path, "44,", "44,20")
    assert read_changes(TableFile(path=path), ["state"]).frame["date"][3].year == 2019


def test_the_published_list_of_local_minimums(real_data):
    path = real_data / "minimum_wage/vz_2016/VZ_substate_changes.xlsx"
    frame = read_changes(TableFile(path=path), ["state", "locality"]).frame
    assert (len(frame), frame.iloc[0]["state"], frame.iloc[0]["minimum_wage"]) == (171, "35", 6.75)


@pytest.mark.parametrize("name", ["changes.csv", "wide.csv"])
def test_a_header_with_no_values_of_its_kind_hides_no_other(case, name):
    row = read_changes(TableFile(path=case("mw_published_export") / name), ["state"]).frame.iloc[0]
    assert (row["state"], str(row["date"]), row["minimum_wage"]) == ("44", "2019-01-01", 10.5)


def test_a_total_row_is_skipped_with_a_note(case):
    folder = case("total_row")
    solution = spatialmw.solve("s.yaml")
    assert any(note["text"] == "flows.csv: total rows (11)." for note in solution.summary["notes"])
    edit(folder / "flows.csv", "Total,,,2810", "")
    pd.testing.assert_frame_equal(solution.changes, spatialmw.solve("s.yaml").changes)


def test_dollars_percents_and_capitals_in_a_config(case):
    edit(case("yaml_dollar_percent") / "s.yaml", "epsilon: 9", "epsilon: 9, housing_share: 35%")
    scenario = load_scenario("s.yaml")
    first, second, third = scenario.shocks
    assert (first.level, second.percent, third.group, scenario.parameters.housing_share) == (15, 5, "low", 0.35)


def test_null_on_the_command_line(root):
    study = Plan.load([root / "config/demo.yaml"], {"border": "null", "city": {"uncertainty": "null"}}, root).study
    assert (study.border, study.city.uncertainty) == (None, None)


def test_a_colon_in_a_title(case):
    folder = case("yaml_syntax_message")
    with pytest.raises(InputError, match=r"line 1: .*Quote a value with a colon"):
        load_scenario("s.yaml")
    edit(folder / "s.yaml", "Option A: $12", '"Option A: $12"')
    assert load_scenario("s.yaml").title == "Option A: $12"


def test_a_config_s_guessed_encoding_is_noted(case):
    path = case("yaml_encoding_note_lost") / "s.yaml"
    assert "Warning: s.yaml is not UTF-8" in repr(spatialmw.solve("s.yaml"))
    assert "Warning: s.yaml is not UTF-8" in run("check", "--config", "s.yaml").output
    path.write_text(path.read_text("cp1251"), "utf-8")
    assert warnings_of(spatialmw.solve("s.yaml")) == []


STUDY = "city:\n  lodes: {states: ri, years: 2019}\n  zones: {all: {}}\n  labor: {wages: {mid: 16, high: 38}}\n"


@pytest.mark.parametrize(
    ("old", "wrong", "advice", "mended"),
    [
        ("all:", "my zone:", "has the name 'my zone'.* Write my_zone", "my_zone:"),
        ("ri,", "Rhode Island,", "two-letter postal code, like RI", "RI,"),
        ("2019", "19", "2002 or more", "2019"),
        ("2019", "2019.5", "a whole number", "2019"),
        ("16,", "16 an hour,", "no units", "$16,"),
        ("16,", "16%,", "is a percentage. Give a plain number", "16,"),
        ("38}}", "38}, replacement_rate: 40}", "write 0.4", "38}, replacement_rate: 0.4}"),
        ("38}}", "38}", "line 4: a bracket is never closed", "38}}"),
        ("  zones", "\tzones", "line 3: there is a tab. Indent with spaces", "  zones"),
        ("  zones", " zones", "line 3: .*Indent keys alike", "  zones"),
        ("city:", 'data_dir: "C:\\Users"\ncity:', "line 1: .*Use single quotes", "data_dir: 'C:\\Users'\ncity:"),
        ("city:", "title: 'open\ncity:", "line 1: a quotation mark is never closed", "title: 'open'\ncity:"),
        ("city:", "title: *New*\ncity:", "line 1: .*Put it in quotes", "title: '*New*'\ncity:"),
        ("city:", "title: %5\ncity:", "line 1: .*Put it in quotes", "title: '%5'\ncity:"),
        ("city:", "title: a\x07\ncity:", "line 1: there is an invisible character", "title: a\ncity:"),
        ("city:", "download: maybe\ncity:", "true or false", "download: false\ncity:"),
        ("city:", "download_mirror: x\ncity:", "start with https", "download_mirror: https://x\ncity:"),
        ("city:", "data_dir: a{1}\ncity:", "braces.*Rename the folder", "data_dir: a1\ncity:"),
        ("ri,", "ri, job_type: JT9,", "It should be 'JT00', ", "ri, job_type: jt01,"),
    ],
)
def test_a_config_s_advice_is_plain_and_works(root, tmp_path, old, wrong, advice, mended):
    path = tmp_path / "study.yaml"
    path.write_text(STUDY.replace(old, wrong))
    with pytest.raises(InputError, match=advice) as raised:
        Plan.load([path], {}, root)
    assert not LIBRARY_WORDS.search(" ".join(raised.value.problems).replace(str(path), ""))
    path.write_text(STUDY.replace(old, mended))
    assert Plan.load([path], {}, root).study.parts == ["city"]


def test_a_setting_of_two_kinds_gets_one_message():

    class Section(Settings):
        least: Number | Literal["kmeans"]

    with pytest.raises(InputError, match=r"'least' is 'many'\. It should be a number.*, or be 'kmeans'") as raised:
        validate(Section, {"least": "many"}, "s.yaml")
    assert len(raised.value.problems) == 1


def test_only_what_an_earlier_run_wrote_is_replaced(case):
    paper = case("out_overwrites_own_files") / "paper"

    def files():
        return {path: path.read_bytes() for path in paper.rglob("*") if path.is_file()}

    before, solution = files(), spatialmw.solve("s.yaml")
    with pytest.raises(InputError, match=r"report\.html, tables/welfare\.tex, which an earlier run did not write"):
        solution.write(paper)
    assert files() == before
    for path in before:
        path.rename(path.with_stem("mine"))
    solution.write(paper)
    (paper / "tables/welfare.tex").write_text("edited")
    with pytest.raises(InputError, match=r"holds tables/welfare\.tex, .* you have changed"):
        solution.write(paper)
    summary = json.loads((paper / "summary.json").read_text())
    del summary["written"]  # as the first release left it
    (paper / "summary.json").write_text(json.dumps(summary))
    solution.write(paper)
    assert (paper / "tables/mine.tex").read_text().strip() == "my own table"


def test_a_solution_shows_itself_in_a_notebook(case):
    folder = case("total_row")
    for name in ("flows.csv", "locations.csv", "labor.csv"):
        edit(folder / name, "B,", "<b>,")
    edit(folder / "s.yaml", "where: [A], level: 12}", "where: [<b>], level: 12}\nsimulated: true")
    shown = spatialmw.solve("s.yaml")._repr_html_()
    assert "<b>" not in shown
    assert all(part in shown for part in ("<td>&lt;b&gt;</td>", "Simulated data.", "in-commuters"))


def test_a_warning_that_the_digest_leaves_out_is_printed(case):

    case("annual_wages")
    assert repr(replace(spatialmw.solve("s.yaml"), _digest=lambda results: "Short")).startswith("Short\nWarning: labor")


@pytest.mark.parametrize(
    "error",
    [
        MemoryError(),
        pa.ArrowMemoryError("malloc of size 64 failed"),
        OSError(errno.ENOMEM, "mmap"),
        ImportError("libarrow.so: failed to map segment from shared object"),
        RuntimeError("can't start new thread"),
    ],
)
def test_every_way_of_running_out_of_memory_is_one_line(error):

    @plain_errors
    def command():
        try:
            raise error
        except Exception:
            raise InputError("the file is damaged") from None

    with pytest.raises(click.ClickException, match="out of memory"):
        command()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads its own size from /proc")
def test_a_table_too_large_for_the_memory_allowed(case):
    with (case("annual_wages") / "flows.csv").open("a") as flows:
        flows.write("A,B,low,200\n" * 2_000_000)
    code = (
        "import resource, spatialmw.cli, spatialmw.city.steps.scenario\n"
        "size = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize() + 250_000_000\n"
        "resource.setrlimit(resource.RLIMIT_AS, (size, size))\n"
        "spatialmw.cli.main(['solve', '--config', 's.yaml'])"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1), done.stderr
    assert "out of memory" in done.stderr
