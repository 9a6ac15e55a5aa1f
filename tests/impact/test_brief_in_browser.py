"""The brief in Chromium: its controls against `solve`, its first screen, a phone, print, and hostile names."""

import html
import json
import re
import shutil
import subprocess
from dataclasses import replace

import pandas as pd
import pytest

import spatialmw
from spatialmw.commands.solve import load_scenario
from spatialmw.config.report import ReportSettings
from spatialmw.impact.report.wording import about, affected, money
from spatialmw.impact.steps.scenario import page, results
from spatialmw.report.document import Page, Section, Text
from spatialmw.report.render import write_report
from tests import test_browser
from tests.impact import worlds
from tests.test_browser import AXE, browse

pytestmark = test_browser.pytestmark
HOSTILE = "</script><img src=x onerror=alert(1)>\"'&<!--"
LEVEL, ELASTICITY = 22.5, -0.9  # the second lies beyond the studies' range

USE = """<script>
onload = async () => {
  const found = [];
  for (const frame of document.querySelectorAll("iframe")) {
    const view = frame.contentWindow, page = view.document, facts = { words: 0 };
    const all = selector => [...page.querySelectorAll(`.brief:not([hidden]) ${selector}`)];
    const spill = () => page.documentElement.scrollWidth - page.documentElement.clientWidth;
    const shown = () => Object.fromEntries(all("[data-show]").map(one => [one.dataset.show, one.textContent]));
    const marks = () => all(".mark").map(one => ["r", "width", "data-shade"].map(key => +one.getAttribute(key)));
    const texts = page.createTreeWalker(page.body, NodeFilter.SHOW_TEXT), range = page.createRange();
    while (texts.nextNode()) {
      range.selectNode(texts.currentNode);
      const visible = texts.currentNode.parentElement.checkVisibility({ visibilityProperty: true });
      if (visible && range.getBoundingClientRect().top < 800)
        facts.words += texts.currentNode.data.match(/\\S*[\\p{L}\\d]\\S*/gu)?.length ?? 0;
    }
    facts.bottom = Math.max(...all(".screen > * > *").map(one => one.getBoundingClientRect().bottom));
    Object.assign(facts, { before: shown(), drawn: marks(), controls: all(".controls")[0].checkVisibility() });
    if (facts.controls) {
      all(".modes button")[0].click();
      Object.assign(facts, { redrawn: marks(), reshown: shown() });
      all("[data-choose]").at(-1)?.click();
      for (const [index, slider] of all("input").entries()) {
        for (let at = 0; at <= slider.max && shown()[slider.name] !== WANTED[index]; at++) {
          slider.value = at;
          slider.dispatchEvent(new Event("input"));
        }
        facts[slider.name] = marks();
      }
      facts.after = shown();
      const tap = mark => mark.dispatchEvent(new Event("click", { bubbles: true }));
      facts.names = all(".mark").map(mark => tap(mark) && all(".tip div")[0].textContent);
      all(".mark")[0].dispatchEvent(new PointerEvent("pointerover", { bubbles: true }));
      facts.tip = all(".tip div").map(line => line.textContent);
      all(".mark")[0].dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
      facts.next = page.activeElement === all(".mark")[1];
      facts.spill = spill();
      page.querySelectorAll("details").forEach(fold => fold.open = true);
      facts.spill += spill();
      facts.fetched = view.performance.getEntriesByType("resource").length + page.images.length;
      if (AXE) {
        const script = Object.assign(page.createElement("script"), { src: AXE });
        await new Promise(done => page.head.appendChild(script).onload = done);
        const { violations } = await view.axe.run(page);
        facts.serious = violations.filter(one => ["serious", "critical"].includes(one.impact)).map(one => one.id);
      }
      all(".reset")[0].click();
      facts.reset = shown();
    }
    found.push(facts);
  }
  document.title = JSON.stringify(found);
};
</script>"""


def scenario(folder, name, level=20, **settings):
    places = pd.DataFrame({"id": list(worlds.NAMES), "name": [HOSTILE, *list(worlds.NAMES.values())[1:]]})
    places = places.assign(
        lat=[41.82, 41.9, 41.67, 41.75, 41.7, 41.83], lon=[-71.42, -71.6, -71.58, -71.1, -71.28, -72]
    )
    own = {"where": "4459000", "steps": {2028: 18, 2029: level}}
    if name == "city":
        return worlds.write(folder, data={"locations": places}, proposal=own, title=HOSTILE, simulated=True, **settings)
    if name == "several":  # with nothing to place on a map
        others = {"first": {"where": "44003", "steps": {2029: 19}}, "second": {"where": "44", "steps": {2029: 19}}}
        return worlds.write(folder, proposals=others | {"proposal": own}, **settings)
    corners = {"44007": (-72, 41), "25005": (-71, 42)}
    shapes = [
        {
            "type": "Feature",
            "properties": {"GEOID": code},
            "geometry": {"type": "Polygon", "coordinates": [[(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y)]]},
        }
        for code, (x, y) in corners.items()
    ]
    (folder / "counties.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": shapes}))
    report = {"boundaries": str(folder / "counties.geojson")}
    return worlds.write(folder, with_flows=False, proposal=own | {"where": None}, report=report, **settings)


NAMES = ("city", "several", "states")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("briefs")
    for name in NAMES:
        spatialmw.solve(scenario(folder, name)).write(folder / name)
    own = page(results(load_scenario(scenario(folder, "city"))), ReportSettings())
    parts = [replace(section, part="impact", blocks=[Text("A.", "lead")]) for section in own.sections]
    write_report(Page("Parts", [*parts, Section("B", [Text("B.", "lead")], part="other")]), folder / "parts", "png")
    return folder


@pytest.fixture(scope="module")
def seen(folder):
    """What the browser finds, by report and width."""
    views = [*((name, width) for name in NAMES for width in (390, 1280)), ("city", "no scripts")]
    options = {390: "width=390", 1280: "width=1280", "no scripts": "width=1280 sandbox=allow-same-origin"}
    frames = [f'<iframe src="{name}/report.html" height=800 {options[kind]}></iframe>' for name, kind in views]
    given = {"AXE": AXE.is_file() and AXE.resolve().as_uri(), "WANTED": [f"${LEVEL:.2f}", f"−{-ELASTICITY:.2f}"]}
    constants = "".join(f"<script>const {name} = {json.dumps(value)}</script>" for name, value in given.items())
    (folder / "frames.html").write_text("".join(['<meta charset="utf-8">', constants, USE, *frames]))
    dump = browse(folder / "frames.html", "--dump-dom", "--virtual-time-budget=60000", expected="Blocked script")
    return dict(zip(views, json.loads(html.unescape(re.search("<title>(.*)</title>", dump)[1])), strict=True))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.slow
def test_the_controls_give_solve_s_numbers(seen, tmp_path, name):
    found = results(load_scenario(scenario(tmp_path, name, LEVEL, parameters={"job_elasticity": ELASTICITY})), False)
    own, facts = found.summary["proposals"]["proposal"]["result"], seen[name, 1280]
    change, lower, upper = (about(own[f"job_change{end}"], signed=True) for end in ("", "_lower", "_upper"))
    wanted = {"affected": about(affected(own)), "hourly": f"${own['raise_hourly']:.2f}", "source": "Assumed"}
    wanted |= {"change": change, "range": f"{lower} to {upper}"}
    third = (
        {"payroll": f"{own['payroll_percent']:+.2f}%"} if name == "states" else {"inside": f"{own['share_inside']:.0%}"}
    )
    assert (wanted | third).items() <= facts["after"].items()

    home = found.tables["homes"].query("proposal == 'proposal'").set_index("name").loc[[facts["tip"][0]]].iloc[0]
    assert facts["tip"][1].startswith(f"{about(affected(home))} residents")
    assert facts["tip"][2] == f"${home['raise_hourly']:.2f} an hour; {money(home['raise_total'])} a year"
    assert facts["tip"][3] == f"Jobs: {about(home['job_change'], signed=True)}"


@pytest.mark.parametrize("name", ["city", "states"])
@pytest.mark.slow
def test_the_map_follows_and_comes_back(seen, name):
    facts = seen[name, 1280]
    assert facts["drawn"] != facts["level"] != facts["elasticity"]
    assert facts["before"] == facts["reshown"] == facts["reset"] != facts["after"]
    assert facts["redrawn"] == [pytest.approx(mark, abs=0.1) for mark in facts["drawn"]]
    assert facts["next"]


@pytest.mark.parametrize("name", NAMES)
def test_the_first_screen_is_short_and_a_phone_does_not_scroll_sideways(seen, name):
    assert 60 < seen[name, 1280]["words"] <= 120
    assert seen[name, 1280]["bottom"] <= 800
    assert [seen[name, width][fact] for width in (390, 1280) for fact in ("spill", "fetched")] == [0] * 4


def test_without_scripts_it_reads_and_has_no_controls(seen):
    facts = seen["city", "no scripts"]
    assert not facts["controls"]
    assert (facts["before"], facts["drawn"]) == (seen["city", 1280]["before"], seen["city", 1280]["drawn"])


def test_a_hostile_name_stays_text(folder, seen):
    assert HOSTILE in seen["city", 1280]["names"]
    assert "<img src=x" not in (folder / "city/report.html").read_text()


@pytest.mark.skipif(not AXE.is_file(), reason="SPATIALMW_TEST_AXE does not give the path of axe.min.js")
def test_axe_finds_nothing_serious(seen):
    assert {view: facts["serious"] for view, facts in seen.items() if facts.get("serious")} == {}


def test_among_other_parts_it_is_folded_and_its_script_runs(folder):
    dump = browse(folder / "parts/report.html", "--dump-dom")
    assert dump.index("<dl>") < dump.index('class="fold"') < dump.index('<div class="controls">')


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_it_prints_to_four_pages_with_its_warnings_and_without_the_folds(folder):
    browse(folder / "city/report.html", f"--print-to-pdf={folder / 'brief.pdf'}")
    text = subprocess.run(["pdftotext", folder / "brief.pdf", "-"], capture_output=True, text=True).stdout
    assert 1 <= text.count("\f") <= 4
    assert all(words in text for words in ("Few studies", "not predicted", "How it was counted"))
    assert not any(words in text for words in ("Reset", "What was read"))
