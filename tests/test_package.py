import doctest
import importlib
import pkgutil
import subprocess
import sys

import pytest

import acfcore

MODULES = [module.name for module in pkgutil.walk_packages(acfcore.__path__, "acfcore.")]
WITH_EXAMPLES = [
    name
    for name in MODULES
    if any(test.examples for test in doctest.DocTestFinder().find(importlib.import_module(name)))
]


def loaded_by(*modules):
    code = f"import sys, {', '.join(modules)}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", code], text=True).split())


def test_importing_the_package_loads_nothing_heavy():
    assert not loaded_by("acfcore") & {"streamlit", "plotly", "statsmodels", "scipy.stats", "scipy.signal"}


def test_no_part_of_the_package_needs_streamlit():
    assert "streamlit" not in loaded_by(*MODULES)


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_examples_in_docstrings(name):
    assert doctest.testmod(importlib.import_module(name)).failed == 0
