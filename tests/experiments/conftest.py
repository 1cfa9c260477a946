import pytest


@pytest.fixture(autouse=True)
def _offline_with_own_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("PFJIT_OFFLINE", "1")
    monkeypatch.setenv("PFJIT_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("PFJIT_DATA", raising=False)


@pytest.fixture
def real_data(data_folder, monkeypatch, _offline_with_own_cache):
    monkeypatch.setenv("PFJIT_DATA", str(data_folder))
    return data_folder
