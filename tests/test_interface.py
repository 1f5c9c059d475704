"""What holds for every public function and result."""

import contextlib
import inspect
import io
import re

import pytest

import acfcore

WINE, SALES = acfcore.load_sample("wine"), acfcore.load_sample("sales")
PUBLIC = {name: getattr(acfcore, name) for name in acfcore.__all__}
FUNCTIONS = [name for name, each in PUBLIC.items() if inspect.isfunction(each)]
# The required arguments of each function that needs more than a series.
REQUIRED = {
    "compare": {"data": {"wine": WINE, "twice": 2 * WINE}},
    "cross_correlogram": {"x": SALES, "y": acfcore.load_sample("sales", "lead")},
    "fit": {"x": SALES, "order": (1, 1, 1)},
    "forecast": {"x": SALES, "steps": 3},
    "identify": {"x": SALES},
    "load_sample": {"name": "sales"},
    "read": {"source": b"date,x\n2020-01-01,1\n2020-02-01,3\n2020-03-01,2\n2020-04-01,5\n"},
}


def parameters(name):
    return list(inspect.signature(PUBLIC[name]).parameters)


def call(name, /, **keywords):
    return PUBLIC[name](**REQUIRED.get(name, {parameters(name)[0]: WINE}) | keywords)


def section(name, heading):
    found = re.search(
        rf"^{heading}\n-+\n(.+?)(?=^\w[\w ]*\n-+\n|\Z)", inspect.getdoc(PUBLIC[name]), re.M | re.S
    )
    assert found, f"{name} has no {heading}"
    return found[1]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_parameters_returns_and_examples(name):
    described = re.findall(r"^(\w[\w, ]*) : .+\n    \S", section(name, "Parameters"), re.M)
    assert sorted(", ".join(described).split(", ")) == sorted(parameters(name))
    assert section(name, "Returns").strip()
    assert ">>>" in section(name, "Examples")


@pytest.mark.parametrize("name", [name for name, each in PUBLIC.items() if inspect.isclass(each)])
def test_a_method_that_takes_arguments_documents_them_too(name):
    for word, method in inspect.getmembers(PUBLIC[name], inspect.isfunction):
        is_for_users = not word.startswith("_") and word != "seasons_left"  # that takes the pages' Settings
        if is_for_users and len(inspect.signature(method).parameters) > 1:
            assert all(
                f"\n{part}\n-" in inspect.getdoc(method) for part in ("Parameters", "Returns", "Examples")
            )


@pytest.mark.parametrize("name", FUNCTIONS)
def test_nonsense_is_refused_in_every_argument(name):
    ignored = []
    for argument in parameters(name):
        with contextlib.suppress(acfcore.SeriesError):
            call(name, **{argument: "nonsense"})
            ignored.append(argument)
    assert ignored == []


@pytest.mark.parametrize("argument", [{"se": "nonsense"}, {"alpha": 7}, {"lags": -1}, {"of": "nonsense"}])
def test_arguments_beside_a_correlogram_are_not_ignored(argument):
    with pytest.raises(acfcore.SeriesError):
        acfcore.interpret(acfcore.correlogram(WINE), **argument)


@pytest.mark.parametrize("argument", ["title", "colors", "series", "acf", "pacf", "limits"])
def test_plot_refuses_nonsense(argument):
    with pytest.raises(acfcore.SeriesError, match=argument):
        acfcore.correlogram(WINE).plot(**{argument: 7})


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_result_is_exported_shows_in_a_notebook_and_prints_in_cp1252(name):
    result = call(name)
    parts = list(result) if isinstance(result, tuple) else []
    for each in [result, *parts]:
        print(each, file=io.TextIOWrapper(io.BytesIO(), "cp1252"))
        if type(each).__module__.startswith("acfcore"):
            assert type(each) in PUBLIC.values()
            assert each._repr_html_().startswith("<")


def parts_of(result, depth=3):
    """The result and all that its public attributes lead to."""
    if isinstance(result, tuple | list):
        for each in result[:3]:
            yield from parts_of(each, depth)
    elif type(result).__module__.startswith("acfcore") and depth:
        yield result
        for name in (name for name in dir(result) if not name.startswith("_")):
            with contextlib.suppress(acfcore.SeriesError):
                yield from parts_of(getattr(result, name), depth - 1)


@pytest.mark.parametrize("name", ["diagnose", "identify", "forecast", "interpret"])
def test_the_parts_of_a_result_print_in_cp1252_too(name):
    parts = list(parts_of(call(name)))
    assert len(parts) > 1
    for each in parts:
        print(each, file=io.TextIOWrapper(io.BytesIO(), "cp1252"))


def test_a_name_that_the_output_cannot_encode_is_escaped():
    with contextlib.redirect_stdout(io.TextIOWrapper(output := io.BytesIO(), "cp1252", write_through=True)):
        print(acfcore.correlogram(WINE.rename("Größe 酒")))
        assert "Correlogram of Größe \\u9152" in output.getvalue().decode("cp1252")
