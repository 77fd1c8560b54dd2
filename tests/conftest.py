import pytest


@pytest.fixture(params=["never", "always"], ids=["interpreted", "compiled"])
def either_way(request, monkeypatch):
    monkeypatch.setenv("ORDMAT_COMPILE", request.param)


@pytest.fixture
def compiled(monkeypatch):
    monkeypatch.setenv("ORDMAT_COMPILE", "always")
