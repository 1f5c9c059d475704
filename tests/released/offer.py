"""What the checkout offers to programs and links, as plain data that can be stored and compared."""

import inspect

import numpy as np
import pandas as pd

import acfcore
from acfcore.teaching.quiz import QUESTIONS, question
from acfcore.teaching.scenario import Scenario

SCENARIOS = [
    {"ar1": 0.7},
    {"ar1": 0.5, "ar2": -0.3, "ma1": 0.4, "seed": 7, "n": 120},
    {"d": 1, "trend": 0.2, "level": 3.0, "seed": 999_999},
    {"sar1": 0.6, "sma1": -0.4, "seasonal_d": 1, "period": 4, "seed": 12},
    {"sine": 2.0, "wave": 9, "sigma": 0.5, "noise": "garch", "seed": 3},
]


def parameters(function):
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def results():
    """One object of each class that a public function hands out."""
    wine, sales = acfcore.load_sample("wine"), acfcore.load_sample("sales")
    correlogram, identification = acfcore.correlogram(wine), acfcore.identify(sales)
    reading, diagnosis = acfcore.interpret(sales), acfcore.diagnose(wine)
    finding, nile = reading[0], acfcore.load_sample("nile")
    return {
        "compare": acfcore.compare({"wine": wine, "squares": wine**2}),
        "diagnose": diagnosis,
        "diagnose.seasons[0]": diagnosis.seasons[0],
        "effective_sample_size": acfcore.effective_sample_size(acfcore.load_sample("ma1")),
        "fit.effects[0]": acfcore.fit(nile, (0, 0, 0), shifts=[1899]).effects[0],
        "forecast": acfcore.forecast(sales, 3),
        "interpret": reading,
        "periodogram": acfcore.periodogram(wine),
        "correlogram": correlogram,
        "correlogram.test": correlogram.test,
        "cross_correlogram": acfcore.cross_correlogram(sales, acfcore.load_sample("sales", "lead")),
        "eacf": acfcore.eacf(acfcore.load_sample("lynx")),
        "fit": acfcore.fit(sales, (1, 1, 1)),
        "identify": identification,
        "identify.candidates[0]": identification.candidates[0],
        "identify.stationarity": identification.stationarity,
        "identify.stationarity.tests[0]": identification.stationarity.tests[0],
        "interpret[0]": finding,
        "interpret[0].advice[0]": finding.advice[0],
        "periodic_correlogram": acfcore.periodic_correlogram(wine),
        "read": acfcore.read(b"date,x\n2020-01-01,1\n2020-02-01,3\n2020-03-01,2\n2020-04-01,5\n"),
        "ArmaModel": acfcore.ArmaModel([0.5]),
    }


def members(result):
    """Each public attribute: a method's parameters, a table's columns, or just that it is there."""
    found = {name: getattr(result, name) for name in dir(result) if not name.startswith("_")}
    return {
        name: {"parameters": parameters(value)}
        if inspect.ismethod(value)
        else {"columns": [str(column) for column in value.columns]}
        if isinstance(value, pd.DataFrame)
        else {}
        for name, value in found.items()
    }


def fingerprint(series):
    values = np.asarray(series)
    return [len(values), *(round(float(each), 6) for each in (values[0], values[-1], values.std()))]


def simulations():
    return [fingerprint(Scenario(**keywords).series()) for keywords in SCENARIOS]


def quiz(number):
    asked = (question(number, place) for place in range(1, QUESTIONS + 1))
    return [[each.answer, *fingerprint(each.scenario.series())] for each in asked]
