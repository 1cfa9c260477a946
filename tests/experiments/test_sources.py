"""Downloads are tried only against a server on the loopback interface."""

import hashlib
import threading
from dataclasses import replace
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

import pfjit
from experiments import datasets
from experiments.datasets.sources import SOURCES, Source, UnavailableError, cache_folder, fetch

CONTENT = b"1 2\n"


@pytest.fixture
def served(tmp_path, monkeypatch):
    """A source on a local server, to which every registered source is pointed as well."""
    pytest.importorskip("pooch")
    (tmp_path / "links.txt").write_bytes(CONTENT)
    server = HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path))
    threading.Thread(target=server.serve_forever, args=(0.01,)).start()
    address = f"http://127.0.0.1:{server.server_port}"
    for name, source in SOURCES.items():
        monkeypatch.setitem(SOURCES, name, replace(source, url=f"{address}/{name}"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("PFJIT_OFFLINE")
    yield Source("links.txt", f"{address}/links.txt", hashlib.sha256(CONTENT).hexdigest(), "", "")
    server.shutdown()
    server.server_close()


def test_a_file_is_downloaded_once(served, tmp_path):
    assert fetch(served).read_bytes() == CONTENT
    (tmp_path / "links.txt").unlink()
    assert fetch(served).read_bytes() == CONTENT


def test_a_download_with_another_checksum_is_refused_and_not_kept(served):
    with pytest.raises(pfjit.InputError, match="does not have the SHA-256"):
        fetch(replace(served, sha256="0" * 64))
    assert not list((cache_folder() / "raw").iterdir())


def test_a_failed_download_gives_a_stand_in_and_says_so(served):
    with pytest.warns(UserWarning, match="could not be downloaded, so cora is a synthetic"):
        assert datasets.load("cora").is_synthetic


def test_offline_downloads_nothing(served, monkeypatch):
    monkeypatch.setenv("PFJIT_OFFLINE", "1")
    with pytest.raises(UnavailableError):
        fetch(served)


def test_a_data_folder_is_checked_and_replaces_downloads(served, monkeypatch, tmp_path):
    monkeypatch.setenv("PFJIT_DATA", str(tmp_path))
    with pytest.raises(pfjit.InputError, match="PFJIT_DATA lacks"):
        fetch(served)
    (tmp_path / "raw").mkdir()
    (tmp_path / "raw/links.txt").write_bytes(b"other")
    with pytest.raises(pfjit.InputError, match="has the SHA-256"):
        fetch(served)
    (tmp_path / "raw/links.txt").write_bytes(CONTENT)
    assert fetch(served) == tmp_path / "raw/links.txt"
