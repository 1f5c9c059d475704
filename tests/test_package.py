import ast
import doctest
import importlib
import importlib.util
import pkgutil
import subprocess
import sys
from pathlib import Path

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


def imports_of_figures(tree):
    imports = (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
    return {node for node in imports if node.module.startswith("acfcore.figures")}


def test_only_a_plot_method_reaches_up_to_the_figures():
    for name in (name for name in MODULES if name.split(".")[1] not in ("export", "figures")):
        tree = ast.parse(Path(importlib.util.find_spec(name).origin).read_text(encoding="utf-8"))
        plots = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef) and node.name == "plot"]
        assert imports_of_figures(tree) == set().union(*map(imports_of_figures, plots)), name
