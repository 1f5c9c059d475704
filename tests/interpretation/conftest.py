import pytest

from acfcore.interpretation import interpret
from acfcore.transforms import transform

TOLD = ("period", "se", "log", "d", "seasonal_d")


def _read(x, **settings):
    """The findings of a page that has these settings."""
    series = transform(x, **{name: value for name, value in settings.items() if name not in ("se", "of")})
    return interpret(series, **{name: value for name, value in settings.items() if name in TOLD})


def _follow(x, path=(), **settings):
    """Press every button, in every order. Returns the settings at which no transform is left to advise."""
    state = {name: value for name, value in settings.items() if value}
    assert state not in path, f"the advice loops: {[*path, state]}"
    assert state.get("d", 0) <= 2
    assert state.get("seasonal_d", 0) <= 1
    changes = [dict(advice.changes) for finding in _read(x, **settings) for advice in finding.advice]
    steps = [change for change in changes if not change.keys() & {"se", "of"}]
    return [end for step in steps for end in _follow(x, (*path, state), **settings | step)] or [state]


@pytest.fixture
def read():
    return _read


@pytest.fixture
def follow():
    return _follow
