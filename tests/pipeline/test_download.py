"""Downloads, against a server of our own on the loopback address."""

import gzip
import hashlib
import io
import threading
import time
import zipfile
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest

from spatialmw import InputError
from spatialmw.city.demo.files import write_demo
from spatialmw.config.demo import Demo
from spatialmw.config.sources import source_of, sources
from spatialmw.data import client
from spatialmw.data import download as downloading
from spatialmw.data.download import download, is_published
from tests.pipeline.runs import copy_project, planned, snakemake

CONTENT = b"w_geocode,h_geocode\n" * 500
PACKED = gzip.compress(CONTENT, mtime=0)
NAME = "ri_od_main_JT00_2019.csv.gz"
FLOWS = f"/lehd.ces.census.gov/data/lodes/LODES7/ri/od/{NAME}"
SUMS = "/lehd.ces.census.gov/data/lodes/LODES7/ri/lodes_ri.sha256sum"
FAULTS = {
    "server error": (503, "the server answered 503"),
    "error page": (b"<!DOCTYPE html><html>Maintenance</html>", "a web page"),
    "commented page": (b"\n<!-- " + b"x" * 900 + b" -->\n<html>", "a web page"),
    "empty": (b"", "is empty"),
    "half a file": (PACKED[:40], "cut short"),
    "broken connection": ("break", "broke off"),
    "other content": (gzip.compress(b"other", mtime=0), "checksum"),
}


@pytest.fixture
def server(monkeypatch):
    """`answers` maps a path to its successive answers; the last one repeats. A function is given the request."""
    monkeypatch.setattr(downloading, "WAITS", (0, 0))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    state = SimpleNamespace(answers={}, asked=[], headers=[])
    monkeypatch.delenv("SPATIALMW_CONTACT", raising=False)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            state.asked.append(self.path)
            queue = state.answers.get(self.path, [404])
            answer = queue.pop(0) if len(queue) > 1 else queue[0]
            state.headers.append(self.headers)
            if isinstance(answer := answer(self.headers) if callable(answer) else answer, tuple):
                self.send_response(answer[0])
                for name, value in answer[1].items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(answer[2])
                return
            body = answer if isinstance(answer, bytes) else b"short"
            self.send_response(answer if isinstance(answer, int) else 200)
            self.send_header("Content-Length", str(len(body) + 100 * (answer == "break")))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as http:
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
        state.url = f"http://127.0.0.1:{http.server_port}"
        yield state
        http.shutdown()


def listing(content, name=NAME):
    return [f"{'0' * 64}  other.csv\n{hashlib.sha256(content).hexdigest()}  {name}\n".encode()]


@pytest.mark.parametrize("sums", [listing(PACKED), listing(CONTENT, NAME[:-3]), [404]], ids=["packed", "plain", "none"])
def test_either_kind_of_checksum_is_accepted(server, tmp_path, sums):
    server.answers = {FLOWS: [PACKED], SUMS: sums}
    download(tmp_path / "lodes/LODES7" / NAME, server.url)
    assert [(path.name, path.read_bytes()) for path in (tmp_path / "lodes/LODES7").iterdir()] == [(NAME, PACKED)]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_retried_and_never_kept(server, tmp_path, fault):
    answer, message = FAULTS[fault]
    target = tmp_path / "lodes/LODES7" / NAME
    server.answers = {FLOWS: [answer] * 4 + [PACKED], SUMS: listing(CONTENT)}
    with pytest.raises(InputError, match=f"failed 3 times: .*{message}.*save it as"):
        download(target, server.url)
    assert list(target.parent.iterdir()) == []
    download(target, server.url)
    assert target.read_bytes() == PACKED


def test_versions_are_kept_apart_and_an_unpublished_file_is_named(server, tmp_path):
    server.answers = {FLOWS: [PACKED]}
    with pytest.raises(InputError, match=r"LODES8/ri/od/.* does not exist\..*never published"):
        download(tmp_path / "lodes/LODES8" / NAME, server.url)
    assert not any("LODES7" in path for path in server.asked)


def test_a_state_year_that_the_agency_does_not_list_is_marked_unpublished(server, tmp_path):
    target = tmp_path / "lodes/LODES7" / NAME
    server.answers = {SUMS: listing(PACKED)}
    with pytest.raises(InputError, match="does not exist"):
        download(target, server.url)
    server.answers = {SUMS: listing(PACKED, NAME.replace("2019", "2018"))}
    download(target, server.url)
    assert len(gzip.decompress(target.read_bytes()).splitlines()) == 1


def test_an_existing_file_is_left_alone(server, tmp_path):
    target = tmp_path / "lodes/LODES7" / NAME
    target.parent.mkdir(parents=True)
    target.write_bytes(b"mine")
    download(target, server.url)
    assert (target.read_bytes(), server.asked) == (b"mine", [])


def test_a_download_is_repacked_as_its_name_promises(server, tmp_path):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as out:
        for state in ("RI", "WY"):
            out.writestr(f"CAINC30_{state}_1969_2023.csv", state)
    server.answers = {"/apps.bea.gov/regional/zip/CAINC30.zip": [archive.getvalue()]}
    target = tmp_path / "bea/CAINC30/CAINC30_RI_1969_2018.csv.gz"
    download(target, server.url)
    assert gzip.decompress(target.read_bytes()) == b"RI"


LODES8 = "/lehd.ces.census.gov/data/lodes/LODES8"
LAUS = "/www.bls.gov/lau/laucnty23"
MORG = "/data.nber.org/morg/annual/morg24.dta"


def test_a_files_own_checksum_comes_first_and_the_lack_of_any_is_said(server, tmp_path, capsys):
    flows, target = f"{LODES8}/ri/od/{NAME}", tmp_path / "lodes/LODES8" / NAME
    own, listed = flows.replace(".gz", ".sha256sum"), f"{LODES8}/ri/lodes_ri.sha256sum"
    server.answers = {flows: [PACKED], own: [hashlib.sha256(b"other").hexdigest().encode()]}
    with pytest.raises(InputError, match="checksum"):
        download(target, server.url)
    server.answers |= {own: [f"{hashlib.sha256(CONTENT).hexdigest()}  {NAME[:-3]}".encode()], listed: listing(b"old")}
    download(target, server.url)
    assert not capsys.readouterr().out
    target.unlink()
    server.answers = {flows: [PACKED], own: [403]}
    download(target, server.url)
    assert "no published checksum" in capsys.readouterr().out


def test_michigans_gap_is_marked_without_a_list_but_a_year_to_come_is_not(server, tmp_path):
    server.answers = {f"{LODES8}/mi/mi_xwalk.csv.gz": [PACKED]}
    download(gap := tmp_path / "lodes/LODES8/mi_od_main_JT00_2022.csv.gz", server.url)
    assert len(gzip.decompress(gap.read_bytes()).splitlines()) == 1
    with pytest.raises(InputError, match="2099 is not published yet"):
        download(gap.with_name("mi_od_main_JT00_2099.csv.gz"), server.url)
    assert list(gap.parent.iterdir()) == [gap]


def test_lodes_7_after_2019_is_never_recorded_as_unpublished(server, tmp_path):
    server.answers = {SUMS: listing(PACKED)}
    with pytest.raises(InputError, match="LODES 7 ends in 2019; use version 8"):
        download(tmp_path / "lodes/LODES7" / NAME.replace("2019", "2020"), server.url)
    assert (list(tmp_path.iterdir()), server.asked) == ([], [])


def test_bls_alone_is_told_the_contact_that_its_refusal_asks_for(server, tmp_path, monkeypatch):
    server.answers = {f"{LAUS}.txt": [lambda headers: b"laus" if "@" in headers["User-Agent"] else 403], MORG: [b"x"]}
    with pytest.raises(InputError, match=r"answered 403.*set SPATIALMW_CONTACT"):
        download(target := tmp_path / "laus/laucnty23.txt", server.url)
    assert server.asked == [f"{LAUS}.txt", f"{LAUS}.xlsx"]
    monkeypatch.setenv("SPATIALMW_CONTACT", "analyst@example.org")
    download(target, server.url)
    download(tmp_path / "nber_morg/morg24.dta", server.url)
    assert target.read_bytes() == b"laus"
    assert ["analyst@example.org" in headers["User-Agent"] for headers in server.headers[-2:]] == [True, False]


@pytest.mark.parametrize("answer", [403, 404, 503, b"<!-- moved --><html>"])
def test_the_next_address_is_tried(server, tmp_path, answer):
    server.answers = {f"{LAUS}.txt": [answer], f"{LAUS}.xlsx": [b"laus"]}
    download(target := tmp_path / "laus/laucnty23.xlsx", server.url)
    assert (target.read_bytes(), len(server.asked)) == (b"laus", 2)


def test_retry_after_is_obeyed_within_reason(server, tmp_path, monkeypatch):
    waits, target = [], tmp_path / "nber_morg/morg24.dta"
    monkeypatch.setattr(client, "time", SimpleNamespace(sleep=waits.append, time=time.time))
    asks = (86_400, 7, formatdate(time.time() + 100, usegmt=True))
    server.answers = {MORG: [*((429, {"Retry-After": ask}, b"") for ask in asks), b"data"]}
    with pytest.raises(InputError, match="a wait of 86,400 seconds"):
        download(target, server.url)
    download(target, server.url)
    assert [wait for wait in waits if wait] == [7, pytest.approx(90, abs=10)]


def cutting(content, tag):
    """A server that never gets more than 300 bytes through."""

    def answer(headers):
        start = int(headers.get("Range", "bytes=0-")[6:-1]) if headers.get("If-Range", tag) == tag else 0
        sent = {"ETag": tag, "Content-Length": len(content) - start}
        sent |= {"Content-Range": f"bytes {start}-{len(content) - 1}/{len(content)}"} if start else {}
        return 206 if start else 200, sent, content[start : start + 300]

    return answer


def test_a_cut_transfer_goes_on_unless_the_file_has_changed(server, tmp_path):
    old, new, target = bytes(range(250)) * 8, bytes(range(1, 251)) * 8, tmp_path / "nber_morg/morg24.dta"
    server.answers = {MORG: [cutting(old, '"a"')]}
    download(target, server.url)
    assert target.read_bytes() == old
    assert [headers["Range"] for headers in server.headers] == [None, *(f"bytes={n}-" for n in range(300, 2000, 300))]
    target.unlink()
    server.answers = {MORG: [cutting(old, '"a"'), cutting(new, '"b"')]}
    download(target, server.url)
    assert target.read_bytes() == new


def test_asking_what_is_published_saves_nothing_and_does_not_guess(server, tmp_path):
    server.answers = {MORG: [b"data"], MORG.replace("24", "23"): [503], FLOWS: [PACKED], SUMS: listing(PACKED)}
    names = ["nber_morg/morg25.dta", "nber_morg/morg24.dta", "rais/SP2012.7z"]
    names += [f"lodes/LODES7/{NAME.replace('2019', year)}" for year in ("2018", "2019", "2020")]
    assert [is_published(tmp_path / name, server.url) for name in names] == [False, True, False, False, True, False]
    with pytest.raises(InputError, match="answered 503"):
        is_published(tmp_path / "nber_morg/morg23.dta", server.url)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "address", "member"),
    [
        ("commuting_zones/cz00_eqv_v1.xls", "www.ers.usda.gov/media/5688/2000-commuting-zones.xls", None),
        (
            "commuting_zones/czlma903.xls",
            "www.ers.usda.gov/media/5687/1980-and-1990-commuting-zones-and-labor-market-areas.xls",
            None,
        ),
        ("commuting_zones/2020-commuting-zones.csv", "www.ers.usda.gov/media/6968/2020-commuting-zones.csv", None),
        ("qcew/2023_q1_industry_722513.csv", "data.bls.gov/cew/data/api/2023/1/industry/722513.csv", None),
        ("qcew/qcew_2023q1_722513_by_industry.csv.gz", "data.bls.gov/cew/data/api/2023/1/industry/722513.csv", None),
        ("qcew/2023_a_area_39049.csv.gz", "data.bls.gov/cew/data/api/2023/a/area/39049.csv", None),
        (
            "qcew/2011_qtrly_industry_722.csv",
            "data.bls.gov/cew/data/files/2011/csv/2011_qtrly_by_industry.zip",
            "2011.q1-q4.by_industry/2011.q1-q4 722 Food services and drinking places.csv",
        ),
        ("adjacency/county_adjacency.txt", "www2.census.gov/geo/docs/reference/county_adjacency.txt", None),
        (
            "adjacency/county_adjacency2024.txt.gz",
            "www2.census.gov/geo/docs/reference/county_adjacency/county_adjacency2024.txt",
            None,
        ),
        (
            "gazetteer_recent/2025_Gaz_place_national.txt.gz",
            "www2.census.gov/geo/docs/maps-data/data/gazetteer/2025_Gazetteer/2025_Gaz_place_national.zip",
            "2025_Gaz_place_national.txt",
        ),
        (
            "bea/CAEMP25N/CAEMP25N__ALL_AREAS_2001_2022.csv",
            "apps.bea.gov/regional/zip/CAEMP25N.zip",
            "CAEMP25N__ALL_AREAS_2001_2022.csv",
        ),
        (
            "boundaries/cb_2024_44_cousub_500k.zip",
            "www2.census.gov/geo/tiger/GENZ2024/shp/cb_2024_44_cousub_500k.zip",
            None,
        ),
        (
            "minimum_wage/epi/epi_state_mw_projections_2026.csv",
            "raw.githubusercontent.com/Economic/low_wage_workforce/d2bb60c/state_mw_projections.csv",
            None,
        ),
    ],
)
def test_each_name_leads_to_its_publishers_file(server, tmp_path, name, address, member):
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as out:
        out.writestr(member or "unused", CONTENT)
        out.writestr("2011.q1-q4 7225 Restaurants.csv", "other")
    server.answers = {f"/{address}": [archive.getvalue() if member else CONTENT]}
    download(target := tmp_path / name, server.url)
    assert (gzip.decompress(target.read_bytes()) if name.endswith(".gz") else target.read_bytes()) == CONTENT


def test_every_source_says_where_it_comes_from_and_is_in_the_docs(root):
    page = (root / "docs/reference/sources.md").read_text()
    for source in sources():
        assert bool(source.addresses) != bool(source.manual)
        assert f"| {source.name} |" in page
    assert "Sign in at usa.ipums.org" in source_of(Path("data/ipums_usa/usa_00001.csv.gz")).manual


@pytest.mark.slow
def test_a_study_fetches_what_is_missing_and_a_forced_rerun_touches_nothing(server, root, tmp_path):
    project = copy_project(root, tmp_path)
    raw = project / "data/raw"
    write_demo(raw, Demo(jobs=20_000))
    (project / "study.yaml").write_text(
        f"download: true\ndownload_mirror: {server.url}\n"
        "city:\n  lodes: {states: xa, years: 2019}\n  zones: {all: {}}\n  labor: {wages: {mid: 16, high: 38}}\n"
    )
    for file in (raw / "lodes/LODES7").glob("xa_od_*_2019.csv.gz"):
        server.answers[f"/lehd.ces.census.gov/data/lodes/LODES7/xa/od/{file.name}"] = [file.read_bytes()]
        file.unlink()
    for name in ("State", "Federal"):
        made = raw / f"minimum_wage/zipperer_2022/{name}MinimumWage_Changes.xlsx"
        made.parent.mkdir(exist_ok=True)
        (raw / f"minimum_wage/{name.lower()}_changes.csv").rename(made)
    (raw / "ui/replacement_rates.csv").rename(raw / "ui/BAM_2018_benchmarks.csv")

    study = ("results/study/city/zones/all/years/2019.json", "--configfile", "study.yaml")
    assert planned(project, *study)["retrieve_file"] == 2
    run = snakemake(project, *study)
    assert run.returncode == 0, run.stdout
    assert planned(project, *study) == {}
    before, asked = {path: path.stat().st_mtime_ns for path in raw.rglob("*.*")}, len(server.asked)
    assert snakemake(project, *study, "--forceall").returncode == 0
    assert ({path: path.stat().st_mtime_ns for path in raw.rglob("*.*")}, len(server.asked)) == (before, asked)
