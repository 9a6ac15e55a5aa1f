"""Downloads, against a server of our own on the loopback address."""

import gzip
import hashlib
import io
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest

from spatialmw import InputError
from spatialmw.city.demo.files import write_demo
from spatialmw.config.demo import Demo
from spatialmw.config.sources import source_of, sources
from spatialmw.data import download as downloading
from spatialmw.data.download import download
from tests.pipeline.runs import copy_project, planned, snakemake

CONTENT = b"w_geocode,h_geocode\n" * 500
PACKED = gzip.compress(CONTENT, mtime=0)
NAME = "ri_od_main_JT00_2019.csv.gz"
FLOWS = f"/lehd.ces.census.gov/data/lodes/LODES7/ri/od/{NAME}"
SUMS = "/lehd.ces.census.gov/data/lodes/LODES7/ri/lodes_ri.sha256sum"
FAULTS = {
    "server error": (503, "the server answered 503"),
    "error page": (b"<!DOCTYPE html><html>Maintenance</html>", "a web page"),
    "empty": (b"", "is empty"),
    "half a file": (PACKED[:40], "cut short"),
    "broken connection": ("break", "broke off"),
    "other content": (gzip.compress(b"other", mtime=0), "checksum"),
}


@pytest.fixture
def server(monkeypatch):
    """`answers` maps a path to its successive answers; the last one repeats."""
    monkeypatch.setattr(downloading, "WAITS", (0, 0))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    state = SimpleNamespace(answers={}, asked=[])

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            state.asked.append(self.path)
            queue = state.answers.get(self.path, [404])
            answer = queue.pop(0) if len(queue) > 1 else queue[0]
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


def test_every_source_says_where_it_comes_from_and_is_in_the_docs(root):
    page = (root / "docs/reference/sources.md").read_text()
    for source in sources():
        assert bool(source.addresses) != bool(source.manual)
        assert f"| {source.name} |" in page
    assert "Sign in at usa.ipums.org" in source_of(Path("data/ipums_usa/usa_00001.csv.gz")).manual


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
