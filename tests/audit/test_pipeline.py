import pandas as pd
import pytest

from tests.pipeline.runs import copy_project, finished_project, planned, snakemake

pytestmark = pytest.mark.slow

# The shipped study, without its slower zone.
TOWNS = "results/design_audit/audit/city/bias.csv"
SMALL = """
demo: {}
city:
  lodes: {states: [xa, xb, xc], years: [2019]}
  inputs:
    state_minimum_wage: minimum_wage/state_changes.csv
    federal_minimum_wage: minimum_wage/federal_changes.csv
  labor: {wages: {mid: 16, high: 38}, replacement_rate: 0.3}
  zones: {region: {geography: county}}
audit:
  experiments:
    west: {where: "91", bands: [1, 15, none]}
"""


def test_from_raw_files_to_the_report(root, tmp_path):
    folder = finished_project(root, tmp_path, SMALL)
    study = folder / "config/small.yaml"
    bias = pd.read_csv(folder / "results/small/audit/west/bias.csv")
    assert set(bias["data"]) == {"simulated"}
    assert bias["cut_off"].abs().max() < 0.01 < bias["commuting"].abs().max()
    page = (folder / "results/small/report.html").read_text()
    assert "Design audit: west" in page
    assert "Not estimated, since the sample lacks" in page

    study.write_text(SMALL.replace("bands:", "percent: 5, bands:"))
    assert planned(folder, "--configfile", "config/small.yaml") == {"audit_designs": 1, "write_report": 1}
    study.write_text(SMALL.replace("bands:", "zone: regoin, bands:"))
    run = snakemake(folder, "--configfile", "config/small.yaml")
    assert run.returncode == 1
    assert run.stdout.strip().endswith("Did you mean 'region'? Set `zone` to one of region.")


def test_rhode_islands_towns(root, tmp_path, real_data):
    folder = copy_project(root, tmp_path)
    run = snakemake(folder, TOWNS, "--configfile", "config/design_audit.yaml", "--config", f"data_dir={real_data}")
    assert run.returncode == 0, run.stdout
    bias = pd.read_csv(folder / TOWNS).set_index(["design", "band_km", "controls"])
    assert bias["cut_off"].abs().max() < 0.01
    # Providence's neighbours hold many of its low-wage jobs, so by residence they are poor controls.
    home, work = (bias.loc[f"pairs_{end}", "5", "near"] for end in ("residence", "workplace"))
    assert home["commuting"] > 10 * abs(work["commuting"])
