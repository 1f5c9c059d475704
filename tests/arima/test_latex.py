import pytest

from acfcore import ArmaModel


@pytest.mark.parametrize(
    ("model", "latex"),
    [
        (ArmaModel(), "x_t = e_t"),
        (ArmaModel([-0.7, 0, 0.25]), "x_t = -0.7 x_{t-1} + 0.25 x_{t-3} + e_t"),
        (ArmaModel(ma=[-1], mean=25392.15), "x_t = 25392 + e_t - e_{t-1}"),
        (ArmaModel([0.99996]), "x_t = 0.99996 x_{t-1} + e_t"),
        (ArmaModel(seasonal_ar=[0.8], period=12), "x_t = 0.8 x_{t-12} + e_t"),
        (ArmaModel(d=1, drift=0.3), "x_t = 0.3 + x_{t-1} + e_t"),
        (ArmaModel(seasonal_d=1, period=4, drift=0.5), "x_t = 2 + x_{t-4} + e_t"),
        (ArmaModel(drift=2.5e-7), r"x_t = 2.5\times10^{-7} t + e_t"),
        (ArmaModel([0.5], mean=-3), "(1 - 0.5 B)(x_t + 3) = e_t"),
        (ArmaModel([0.5], d=1, drift=0.2), "(1 - 0.5 B)(1 - B)(x_t - 0.2 t) = e_t"),
        (ArmaModel(d=2), "(1 - B)^{2} x_t = e_t"),
        (ArmaModel(ma=[0.4], seasonal_ma=[0.5], period=4), "x_t = (1 + 0.4 B)(1 + 0.5 B^{4}) e_t"),
        (
            ArmaModel(ma=[-0.401828], seasonal_ma=[-0.556945], period=12, d=1, seasonal_d=1),
            "(1 - B)(1 - B^{12}) x_t = (1 - 0.402 B)(1 - 0.557 B^{12}) e_t",
        ),
    ],
)
def test_equations(model, latex):
    assert model.equation().replace(r"\,", " ") == latex
