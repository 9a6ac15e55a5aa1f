import subprocess
import sys

import pandas as pd
import pytest

from spatialmw.notes import Note, notes_to_records
from spatialmw.report.arrange import arrange
from spatialmw.report.digest import digest
from spatialmw.report.document import Figure, Page, Section, Text
from spatialmw.report.latex import escape
from spatialmw.report.ledger import ledger_tables
from spatialmw.report.render import write_report

LEAD = Text("Jobs in St. Louis, U.S. fall by 1.5%. Rents rise.", "lead")
STALE = "The list of minimum wages ends in 2022."


def figure(name):
    return Figure(name, name, lambda canvas: canvas.text(0.5, 0.5, name), 0.5)


def test_a_marked_opening_leads_and_borrows_a_picture():
    first, second = figure("first"), figure("second")
    page = Page("", [Section("Detail", [first, second]), Section("Answer", [LEAD], opening=True)])
    layout = arrange(page)
    assert layout.opening.blocks == [LEAD, first]
    assert layout.rest == {1: Section("Detail", [second])}


def test_an_unmarked_part_opens_with_its_first_lead_and_figure_and_folds_the_rest():
    picture, more = figure("map"), Text("More.")
    layout = arrange(Page("", [Section("Method", [Text("How.")]), Section("Answer", [LEAD, more, picture])]))
    assert layout.opening.blocks == [LEAD, picture]
    assert layout.rest[2].blocks == [more]
    assert [section.folded for section in layout.rest.values()] == [True, True]


def test_several_parts_are_compared_in_a_sentence_each():
    picture = figure("map")
    sections = [Section("A", [LEAD], part="a"), Section("B", [Text("Method.", "lead")], part="b")]
    sections.append(Section("B's answer", [Text("None.", "lead"), picture], True, opening=True, part="b"))
    page = Page("Two", sections)
    layout = arrange(page)
    assert [(line.sentence, line.section) for line in layout.lines] == [(LEAD.text[:-12], 1), ("None.", 3)]
    assert layout.opening.blocks == [picture]
    assert [(place, section.folded) for place, section in layout.rest.items()] == [(1, True), (3, True), (2, True)]
    assert digest(page) == "Two\n\nA: Jobs in St. Louis, U.S. fall by 1.5%.\nB (simulated): None.\n"


def test_a_part_without_an_answer_is_folded_and_not_compared():
    estimates = Section("Estimates", [Text("ε is 9."), figure("fit")], part="a")
    layout = arrange(Page("", [estimates, Section("Answer", [LEAD], opening=True, part="b")]))
    assert (layout.lines, layout.opening.blocks) == ([], [LEAD])
    assert layout.rest[1].folded


def test_a_warning_is_said_once_before_the_sections_and_stays_in_the_ledgers_file(tmp_path):
    notes = notes_to_records([Note("warning", STALE, 3, "states"), Note("assumed", "Hours are 20.")])
    warning = Text(STALE, "warning")
    ledger = ledger_tables({"east": notes, "west": notes})
    page = Page("", [Section("A", [LEAD, warning]), Section("B", [warning, *ledger])])
    write_report(page, tmp_path, "png")
    top, below = (tmp_path / "report.html").read_text().split("<section", 1)
    assert top.count(STALE) == 1
    assert f"{STALE} (east, west; states: 3)" in top
    assert STALE not in below
    assert "Hours are 20." in below
    assert STALE in pd.read_csv(tmp_path / "tables/assumptions.csv")["text"].tolist()
    assert digest(page).count(STALE) == 1


@pytest.mark.parametrize("warnings", [0, 1, 6, 40])
def test_the_digest_fits_a_screen_and_accounts_for_every_warning(warnings):
    blocks = [Text(f"Caveat {number}\x1b[2J " + "word " * 90, "warning") for number in range(warnings)]
    text = digest(Page("Long", [Section("A", [LEAD, *[Text("long " * 200)] * 4, *blocks], opening=True)], True))
    assert len(text.splitlines()) <= 25
    assert LEAD.text in text
    assert "SIMULATED" in text
    assert "\x1b" not in text
    assert text.count("Warning: Caveat") == min(warnings, 6)
    assert ("And 34 more" in text) == (warnings == 40)


def test_backticks_mark_code_which_stays_text(tmp_path):
    text = "Set `--a_b <i>` or ` alone"
    write_report(Page("", [Section("", [Text(text)])]), tmp_path, "png")
    assert "Set <code>--a_b &lt;i&gt;</code> or ` alone" in (tmp_path / "report.html").read_text()
    assert escape(text) == r"Set \texttt{-{}-a\_b \textless{}i\textgreater{}} or \textasciigrave{} alone"


PARALLEL = """
import os, sys
from pathlib import Path
from spatialmw.report.document import Figure
from spatialmw.report.figures import rendering

def jobs(draw):
    return [(Figure("", "", lambda canvas, n=n: draw(canvas, n), 1), {"png", "pdf"}, True) for n in range(3)]

def drawn(draw, workers):
    with rendering(jobs(draw), workers) as files:
        return list(files)

def bars(canvas, n):
    Path(sys.argv[1], str(os.getpid())).touch()
    canvas.subplots().bar(["a", "b"], [1, n])

os.sched_getaffinity = lambda _: {0, 1}
together = drawn(bars, None)
assert os.listdir(sys.argv[1]) and str(os.getpid()) not in os.listdir(sys.argv[1])
assert together == drawn(bars, 1) and together[0] != together[1]
assert str(os.getpid()) in os.listdir(sys.argv[1])
drawn(lambda canvas, n: 1 / 0, 2)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="figures are drawn in parallel only on Linux")
def test_figures_drawn_in_parallel_are_the_same_bytes_and_a_failure_comes_back(tmp_path):
    run = subprocess.run([sys.executable, "-c", PARALLEL, tmp_path], capture_output=True, text=True, timeout=200)
    assert run.stderr.splitlines()[-1] == "ZeroDivisionError: division by zero"
