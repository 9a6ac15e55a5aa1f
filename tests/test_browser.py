"""Reports in a real browser, where Chromium is installed. $SPATIALMW_TEST_AXE is the path of axe-core's axe.min.js."""

import html
import json
import os
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import spatialmw
from spatialmw.report.document import Figure, Page, Section, Table, Text
from spatialmw.report.render import write_report

BROWSER = shutil.which("chromium")
AXE = Path(os.environ.get("SPATIALMW_TEST_AXE", ""))
pytestmark = [pytest.mark.slow, pytest.mark.skipif(BROWSER is None, reason="chromium is not installed")]

# Pages are framed, since a headless window cannot be as narrow as a phone.
MEASURE = """<script>
onload = async () => {
  const found = [];
  for (const frame of document.querySelectorAll("iframe")) {
    const view = frame.contentWindow, page = view.document;
    const bottom = selector => page.querySelector(selector)?.getBoundingClientRect().bottom + view.scrollY;
    const facts = {
      broken: [...page.images].filter(image => !image.naturalWidth).length,
      fetched: view.performance.getEntriesByType("resource").length,
      scripts: page.scripts.length,
      spill: page.documentElement.scrollWidth - page.documentElement.clientWidth,
      picture: bottom("img"), warnings: bottom("#warnings"), text: page.body.innerText,
    };
    page.querySelector("dl a")?.click();
    await new Promise(done => setTimeout(done, 100));
    facts.opened = page.querySelectorAll("details[open]").length;
    page.querySelectorAll("details").forEach(fold => fold.open = true);
    facts.spill += page.documentElement.scrollWidth - page.documentElement.clientWidth;
    facts.unfolded = page.body.innerText;
    if (AXE) {
      const script = Object.assign(page.createElement("script"), { src: AXE });
      await new Promise(done => page.head.appendChild(script).onload = done);
      const { violations } = await view.axe.run(page);
      facts.serious = violations.filter(one => ["serious", "critical"].includes(one.impact)).map(one => one.id);
    }
    found.push(facts);
  }
  document.title = JSON.stringify(found);
};
</script>"""


def browse(file, *options, expected=None):
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
    flags += ["--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND"]
    flags += ["--allow-file-access-from-files", "--enable-logging=stderr", f"--user-data-dir={file.parent / 'profile'}"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    run = subprocess.run([BROWSER, *flags, *options, file.as_uri()], capture_output=True, text=True, timeout=300)
    assert not [line for line in run.stderr.splitlines() if "CONSOLE" in line and not (expected and expected in line)]
    return run.stdout


def crowded_study():
    """Eight parts, forty long warnings, a tall picture and a wide table."""
    wide = pd.DataFrame({f"column_{number}": [1e9] for number in range(14)})
    lead = Text("A rise of 10% in the minimum wage goes with 1,234 fewer low-wage jobs (−2.3%) in the city.", "lead")
    sections = []
    for part in ("one", "two", "three", "four", "five", "six", "seven", "eight"):
        warnings = [Text(f"{part} {n}: set `{'a_long/path' * 9}`. " + "Mind this. " * 30, "warning") for n in range(5)]
        table = Table(part, "Wide", wide, {name: (name, str) for name in wide}, f"Deep in {part}", folded=True)
        sections.append(Section(f"Part {part}", [lead, *warnings, table], part=part))
    picture = Figure("tall", "Tall", lambda canvas: None, 9)
    return Page("Crowded", [replace(sections[0], blocks=[*sections[0].blocks, picture]), *sections[1:]], True)


@pytest.fixture(scope="module")
def folder(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    data = {name: root / f"config/scenarios/simulated_zone/{name}.csv" for name in ("flows", "locations", "labor")}
    locations = pd.read_csv(data["locations"])
    locations.loc[:2, "name"] = ["<script>", "=1+1", "A & B_%"]
    data["locations"] = folder / "locations.csv"
    locations.to_csv(data["locations"], index=False)
    shocks = [{"variable": "minimum_wage", "where": list(locations["id"][:3]), "percent": 5}]
    scenario = {"model": "city", "data": data, "parameters": {"epsilon": 9}, "shocks": shocks}
    spatialmw.solve(scenario).write(folder / "solved")
    write_report(crowded_study(), folder / "crowded", "png")
    return folder


@pytest.fixture(scope="module")
def seen(folder):
    """What the browser finds, by report and width."""
    views = [(name, width) for name in ("solved", "crowded") for width in (375, 1280)]
    frames = [f'<iframe src="{name}/report.html" width="{width}" height="800"></iframe>' for name, width in views]
    axe = f"<script>const AXE = {json.dumps(AXE.is_file() and AXE.resolve().as_uri())}</script>"
    (folder / "frames.html").write_text("".join(['<meta charset="utf-8">', axe, MEASURE, *frames]))
    page = browse(folder / "frames.html", "--dump-dom", "--virtual-time-budget=60000")
    return dict(zip(views, json.loads(html.unescape(re.search("<title>(.*)</title>", page)[1])), strict=True))


def test_a_report_stands_alone_and_fits_a_phone(seen):
    for facts in seen.values():
        assert [facts[name] for name in ("broken", "fetched", "scripts", "spill")] == [0, 0, 0, 0]
    assert "<script>" in seen["solved", 375]["unfolded"]


def test_the_picture_and_the_warnings_are_on_the_first_screen(seen):
    assert seen["solved", 1280]["picture"] <= 800
    crowded = seen["crowded", 1280]
    assert max(crowded["picture"], crowded["warnings"]) <= 800
    assert "40 warnings" in crowded["text"]


def test_a_link_opens_its_fold(seen):
    assert seen["crowded", 1280]["opened"] == 1


@pytest.mark.skipif(not AXE.is_file(), reason="SPATIALMW_TEST_AXE does not give the path of axe.min.js")
def test_axe_finds_nothing_serious(seen):
    assert [facts["serious"] for facts in seen.values()] == [[]] * len(seen)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_folds_are_open_in_print(folder, seen):
    assert "Deep in eight" not in seen["crowded", 1280]["text"]
    browse(folder / "crowded/report.html", f"--print-to-pdf={folder / 'report.pdf'}")
    text = subprocess.run(["pdftotext", folder / "report.pdf", "-"], capture_output=True, text=True).stdout
    assert "Deep in eight" in text
    assert "eight 4:" in text
