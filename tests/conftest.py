import shlex
from types import SimpleNamespace

import pytest

from ordmat_core.cli.main import run


@pytest.fixture(params=["never", "always"], ids=["interpreted", "compiled"])
def either_way(request, monkeypatch):
    monkeypatch.setenv("ORDMAT_COMPILE", request.param)


@pytest.fixture
def compiled(monkeypatch):
    monkeypatch.setenv("ORDMAT_COMPILE", "always")


@pytest.fixture
def ordmat(capfd, monkeypatch, tmp_path):
    """Runs a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(line, *more, status=0):
        found = run([*shlex.split(line), *map(str, more)])
        out, err = capfd.readouterr()
        assert found == status, err
        return SimpleNamespace(out=out, err=err)

    return command
