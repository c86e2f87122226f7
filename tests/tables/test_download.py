import hashlib
import http.server
import threading

import pytest
from helpers import edit, write_problem

import petabkit as pk
from petabkit.tables.download import DataUnavailable, PublishedFile, fetch

CONTENT = b"observableId\tobservableFormula\tnoiseFormula\nobs\tB\t1\n"
CHECKSUM = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture
def server(monkeypatch, tmp_path):
    """On loopback. ``requests`` lists the paths asked for."""
    monkeypatch.delenv("PETABKIT_DATA")
    monkeypatch.setenv("PETABKIT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.server.requests.append(self.path)
            self.send_response(404 if self.path == "/absent" else 200)
            self.send_header("Content-Length", str(len(CONTENT)))
            self.end_headers()
            self.wfile.write({"/broken": CONTENT[:10], "/changed": CONTENT.upper()}.get(self.path, CONTENT))

        def log_message(self, *arguments):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.requests, running.url = [], f"http://127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.shutdown()


def test_a_file_is_downloaded_once(server):
    file = PublishedFile("study/table.tsv", f"{server.url}/good", CHECKSUM)
    assert fetch(file).read_bytes() == fetch(file).read_bytes() == CONTENT
    assert server.requests == ["/good"]


@pytest.mark.parametrize(
    ("path", "cause"), [("changed", "wrong checksum"), ("broken", "transfer failed"), ("absent", "transfer failed")]
)
def test_a_failed_download_leaves_nothing_and_says_where_to_put_the_file(server, tmp_path, path, cause):
    with pytest.raises(DataUnavailable, match=f"{server.url}/{path} .*{cause}.*Save it as .*study/table.tsv"):
        fetch(PublishedFile("study/table.tsv", f"{server.url}/{path}", CHECKSUM))
    assert not [file for file in (tmp_path / "cache").rglob("*") if file.is_file()]


def test_a_local_folder_serves_in_place_of_downloads(server, tmp_path, monkeypatch):
    monkeypatch.setenv("PETABKIT_DATA", str(tmp_path))
    file = PublishedFile("table.tsv", f"{server.url}/good", CHECKSUM)
    with pytest.raises(DataUnavailable, match=f"is missing. Download {server.url}/good"):
        fetch(file)
    (tmp_path / "table.tsv").write_bytes(CONTENT + b" ")
    with pytest.raises(DataUnavailable, match="checksum differs"):
        fetch(file)
    (tmp_path / "table.tsv").write_bytes(CONTENT)
    assert fetch(file) == tmp_path / "table.tsv"
    assert not server.requests


def test_a_url_in_a_problem_is_followed_only_when_asked(server, tmp_path):
    folder = write_problem(tmp_path / "problem")
    edit(folder / "problem.yaml", "observables.tsv", f"{server.url}/good")
    with pytest.raises(pk.InputError, match="--allow-remote"):
        pk.load(folder)
    assert not server.requests
    assert pk.load(folder, allow_remote=True).observables["obs"].formula == "B"
    edit(folder / "problem.yaml", "/good", "/broken")
    with pytest.raises(pk.InputError, match="broke off"):
        pk.load(folder, allow_remote=True)
