"""All that a release offered keeps working. Each JSON file was written at the commit that names it."""

import json
from pathlib import Path

import numpy as np
import pytest

import acfcore
import acfcore.errors
from acfui.links import DECLARED
from acfui.shell import PAGES
from tests.released import offer
from tests.ui.apps import drawn, open_link


@pytest.fixture(scope="module", params=sorted(Path(__file__).parent.glob("*.json")), ids=lambda p: p.stem)
def released(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def assert_accepts_old_calls(now, then):
    """Old parameters keep their place, kind and default, and a new one is optional."""
    positional = [each for each in then if each[1] == "POSITIONAL_OR_KEYWORD"]
    assert now[: len(positional)] == positional
    assert [each for each in then if each not in now] == []
    assert [each for each in now if each not in then and each[2] is None] == []


def test_exported_names(released):
    assert set(released["names"]) <= set(acfcore.__all__)
    assert acfcore.errors.SeriesError is acfcore.SeriesError
    assert issubclass(acfcore.SeriesError, ValueError)


def test_signatures(released):
    for module, functions in [(acfcore, released["functions"]), (acfcore.errors, released["errors"])]:
        for name, then in functions.items():
            assert_accepts_old_calls(offer.parameters(getattr(module, name)), then)


def test_attributes_methods_and_columns_of_results(released):
    results = offer.results()
    for name, released_members in released["results"].items():
        members = offer.members(results[name])
        for member, then in released_members.items():
            now, columns = members[member], then.get("columns", [])
            assert now.get("columns", [])[: len(columns)] == columns
            if "parameters" in then:
                assert_accepts_old_calls(now["parameters"], then["parameters"])


def test_interpret_returns_a_tuple():
    assert isinstance(acfcore.interpret(acfcore.load_sample("wine")), tuple)


def test_url_paths(released):
    assert set(released["pages"]) <= set(PAGES)
    assert next(iter(PAGES)) == released["pages"][0]


def test_url_parameters_keep_their_defaults_and_tokens(released):
    for name, then in released["url_parameters"].items():
        assert repr(DECLARED[name].default) == then["default"]
        assert {token: str(DECLARED[name].parse(token)) for token in then["tokens"]} == then["tokens"]


def test_a_link_that_carries_data(released):
    app = open_link(f"/?data={released['data_link']}")
    assert not app.error
    np.testing.assert_array_equal(drawn(app, "series").astype(float), [1.5, np.nan, -3, 0.1 + 0.2, 1e-200])


def test_the_series_that_seeds_give(released):
    assert offer.simulations() == [pytest.approx(each, abs=2e-6) for each in released["simulations"]]


def test_the_quizzes_that_numbers_give(released):
    for number, questions in released["quizzes"].items():
        assert offer.quiz(int(number)) == [pytest.approx(each, abs=2e-6) for each in questions]
