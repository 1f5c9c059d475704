"""The simulator's series as data for the other pages. Its settings travel in their links."""

from acfcore.teaching.description import name_of
from acfcore.teaching.scenario import Scenario
from acfui.lab.links import current_scenario
from acfui.sources import Source


def simulated_source() -> Source:
    scenario = current_scenario()
    series = scenario.series()
    return Source(
        key=repr(scenario),
        title="Simulated series",
        names=(series.name,),
        series=lambda name: series,
        code=lambda name: python_for(scenario),
        credit=f"Simulated in the Lab, with n = {scenario.n:,} and seed {scenario.seed}.",
        unit=name_of(scenario),
        period=scenario.cycle,
    )


def python_for(scenario: Scenario) -> str:
    """Code that sets `x` to the scenario's values."""
    lines = [f"t = np.arange(1, {scenario.n + 1})"] if scenario.sine or not scenario.model else []
    if scenario.model:
        keywords = ", ".join(f"{name}={value!r}" for name, value in scenario.model_keywords.items())
        noise = "" if scenario.noise == "normal" else f", noise={scenario.noise!r}"
        lines.append(f"model = acfcore.ArmaModel({keywords})")
        lines.append(f"x = model.simulate({scenario.n}, seed={scenario.seed}{noise})")
    else:
        lines.append(f"x = {scenario.level!r} + {scenario.trend!r} * t")
    if scenario.sine:
        lines.append(f"x += {scenario.sine!r} * np.sin(2 * np.pi * t / {scenario.wave})")
    return "\n".join(lines)
