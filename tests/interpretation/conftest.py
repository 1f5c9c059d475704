from functools import partial

import numpy as np
import pytest

from acfcore import correlogram, diagnose, interpret, transform

DRAWN = ("se", "of")


def _read(x, diagnosis=None, **settings):
    """The findings of a page that has these settings."""
    done = {name: value for name, value in settings.items() if name not in DRAWN}
    options = {name: value for name, value in settings.items() if name in ("period", *DRAWN)}
    diagnosis = diagnosis or diagnose(x, period=settings.get("period"))
    return interpret(correlogram(transform(x, **done), **options), diagnosis=diagnosis, **done)


def _follow(x, **settings):
    """Press every button, in every order, first buttons first. Returns the settings where each path ends."""
    return _paths(partial(_read, x, diagnose(x, period=settings.get("period"))), (), settings)


def _paths(read, path, settings):
    state = {name: value for name, value in settings.items() if value}
    assert state not in path, f"the advice loops: {[*path, state]}"
    assert state.get("d", 0) <= 2
    assert state.get("seasonal_d", 0) <= 1
    changes = [dict(advice.changes) for finding in read(**settings) for advice in finding.advice]
    steps = [change for change in changes if change.keys().isdisjoint(DRAWN)]
    return [end for step in steps for end in _paths(read, (*path, state), settings | step)] or [state]


@pytest.fixture
def rng():
    return np.random.default_rng(7)


@pytest.fixture
def read():
    return _read


@pytest.fixture
def follow():
    return _follow
