"""A report in a real browser, where Chromium is installed."""

import os
import shutil
import subprocess

import pandas as pd
import pytest

import spatialmw

BROWSER = shutil.which("chromium")
# The page is framed at a phone's width, since a headless window cannot be that narrow.
FRAME = """<iframe src="report.html" style="width: 375px" onload="
const page = this.contentDocument;
const broken = [...page.images].filter(image => !image.naturalWidth).length;
const fetched = this.contentWindow.performance.getEntriesByType('resource').length;
const spill = page.documentElement.scrollWidth - page.documentElement.clientWidth;
const named = page.body.innerText.includes('<script>');
document.title = `broken ${broken} fetched ${fetched} scripts ${page.scripts.length} spill ${spill} named ${named}`
"></iframe>"""


@pytest.mark.skipif(BROWSER is None, reason="chromium is not installed")
def test_a_report_stands_alone_and_fits_a_phone(root, tmp_path):
    data = {name: root / f"config/scenarios/simulated_zone/{name}.csv" for name in ("flows", "locations", "labor")}
    locations = pd.read_csv(data["locations"])
    locations.loc[:2, "name"] = ["<script>", "=1+1", "A & B_%"]
    locations.to_csv(tmp_path / "locations.csv", index=False)
    data["locations"] = tmp_path / "locations.csv"
    shocks = [{"variable": "minimum_wage", "where": list(locations["id"][:3]), "percent": 5}]
    spatialmw.solve({"model": "city", "data": data, "parameters": {"epsilon": 9}, "shocks": shocks}).write(tmp_path)
    (tmp_path / "frame.html").write_text(FRAME)

    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
    flags += ["--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND"]
    flags += ["--allow-file-access-from-files", "--enable-logging=stderr", f"--user-data-dir={tmp_path / 'profile'}"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    command = [BROWSER, *flags, "--dump-dom", (tmp_path / "frame.html").as_uri()]
    run = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert "<title>broken 0 fetched 0 scripts 0 spill 0 named true</title>" in run.stdout
    assert "CONSOLE" not in run.stderr
