import pandas as pd
import pytest

from tests.io.known import assert_gives, dates, parsed, text

MONTHLY, QUARTERLY, YEARLY = dates(), dates("QS"), dates("YS", start="1990")
DAILY, WEEKLY, HOURLY = dates("D", 45), dates("W-MON", 110, "2019-12-02"), dates("h", 60)
QUARTER_HOURS = dates("15min", 200)
ROMAN = ["", "I", "II", "III", "IV"]


def serial(date):
    return (date - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)


def written(form):
    return form if callable(form) else lambda d: form.format(d=d, q=d.quarter)


def forms(index, patterns):
    """Patterns for strftime or for str.format, with a bar between one and the next."""
    return [(index, form if "{" in form else f"{{d:{form}}}") for form in patterns.split("|")]


ONE_COLUMN = [
    *forms(HOURLY, "%d/%b/%Y:%H:%M:%S|%b %d, %Y @ %H:%M:%S.000|%a %b %d %Y %H:%M:%S (Local Time)"),
    *forms(QUARTERLY, "{d:%Y} Q{q} [note 3]|Q{q} FY{d:%y}"),
    *forms(MONTHLY, "%Y-%m|%Y/%m|%YM%m|%Y.%m|%Y%m|%m/%Y|%m.%Y|%b-%y|%y-%b|%b %Y|%B %Y|%Y %b|%Y-%b"),
    *forms(MONTHLY, "%Y%b|%b%y|%b. %Y|%d/%m/%Y|%m/%d/%Y|%m/%d/%y|%m/%y|%Y年%m月|%Y-M%m|%Y:%m|%b '%y"),
    *forms(MONTHLY, "%Y-%m (p)"),
    (MONTHLY, "{d.year}m{d.month}"),
    (MONTHLY, lambda d: "".join(chr(ord(letter) + 0xFEE0) for letter in f"{d:%Y/%m}")),
    (MONTHLY, "{d.year}-{d.month}"),
    (MONTHLY, "{d.year}.{d.month}"),
    (MONTHLY, lambda d: f"{d.year + d.month / 100:g}"),
    (MONTHLY, lambda d: f"{d.year + (d.month - 1) / 12:.3f}"),
    (MONTHLY, lambda d: f"{d.year + (d.month - 1) / 12:.2f}"),
    (MONTHLY, lambda d: f"{d.year + (d.month - 0.5) / 12:.4f}"),
    (MONTHLY, lambda d: f"{serial(d):.0f}"),
    *forms(QUARTERLY, "{d:%Y}-Q{q}|{d:%Y} Q{q}|{d:%Y}q{q}|Q{q} {d:%Y}|Q{q}-{d:%y}|{q}Q{d:%y}"),
    *forms(QUARTERLY, "{q}Q{d:%Y}|{d:%y}Q{q}|{d:%Y}-T{q}|{d:%Y}K{q}|{d:%Y}.{q}|{d:%Y}:{q}|{d:%Y}{q}"),
    *forms(QUARTERLY, "{q}. Quartal {d:%Y}|{d:%Y} Qtr{q}|{d:%Y}-Q0{q}"),
    (QUARTERLY, lambda d: f"{d.year} {ROMAN[d.quarter]}"),
    (QUARTERLY, lambda d: f"{d.year + (d.quarter - 1) / 4}"),
    (dates("QS-MAR"), lambda d: f"{d - pd.DateOffset(months=2):%b}-{d:%b %Y}"),
    (dates("6MS"), lambda d: f"{d.year}-S{1 + d.month // 7}"),
    *forms(YEARLY, "{d:%Y}|{d:%Y}.0|FY{d:%Y}|{d:%Y}*|{d:%Y} [YR{d:%Y}]"),
    (YEARLY, lambda d: f"{d.year}/{(d.year + 1) % 100:02}"),
    (YEARLY, lambda d: f"{d.year}-{d.year + 1}"),
    *forms(DAILY, "%Y-%m-%d|%Y/%m/%d|%Y%m%d|%d.%m.%Y|%d.%m.%y|%d/%m/%Y|%m/%d/%Y|%m-%d-%Y"),
    *forms(DAILY, "%y-%m-%d|%d-%b-%y|%d%b%Y|%d %B %Y|%b %d, %Y|%A, %B %d, %Y|%a %d/%m/%Y|%Y-%j"),
    *forms(DAILY, "%Y. %m. %d.|%d%m%Y|%y%m%d|%YM%mD%d|%Y-%m-%dT00:00:00|%d/%m/%Y 00:00"),
    (DAILY, "{d.month}/{d.day}/{d.year}"),
    (DAILY, "{d:%B} {d.day}th, {d.year}"),
    (DAILY, lambda d: f"{d.timestamp():.0f}"),
    (DAILY, lambda d: f"{serial(d):.0f}"),
    (DAILY, lambda d: f"{d.year + (d.day_of_year - 0.5) / 365:.4f}"),
    *forms(WEEKLY, "%G-W%V|%GW%V|%G-W%V-1|%G-%V|%G%V|KW %V/%G|Week %V %G"),
    (WEEKLY, lambda d: f"{d:%Y-%m-%d} - {d + pd.Timedelta(days=6):%Y-%m-%d}"),
    (WEEKLY, lambda d: f"{d:%Y-%m-%d}/{d + pd.Timedelta(days=6):%Y-%m-%d}"),
    *forms(HOURLY, "%Y-%m-%d %H:%M:%S.000|%m/%d/%Y %I:%M %p|%m/%d/%Y %I:%M:%S %p|%d.%m.%Y %H:%M"),
    *forms(HOURLY, "%Y%m%d%H|%Y%m%d%H%M|%Y%m%dT%H%M|%Y%m%d:%H%M|%Y-%m-%d %H|%Y-%m-%dT%H"),
    *forms(HOURLY, "%d/%m/%Y %Hh%M|%Y-%m-%d %H.%M|%b %d, %Y %I %p|%a %b %d %H:%M:%S %Y"),
    *forms(HOURLY, "%d%b%Y:%H:%M:%S|%H:%M %d/%m/%Y"),
    (HOURLY, lambda d: f"{d.timestamp() * 1000:.0f}"),
    (HOURLY, lambda d: f"{serial(d):.5f}"),
    (HOURLY, lambda d: f"{d:%d.%m.%Y %H:%M} - {d + pd.Timedelta(hours=1):%d.%m.%Y %H:%M}"),
    (HOURLY[1:], lambda d: f"{d - pd.Timedelta(hours=1):%Y-%m-%d} {d.hour or 24:02}:00"),
    (dates("10D", 30, "1659-01-01"), "{d:%d/%m/%Y}"),
]


@pytest.mark.parametrize(("index", "form"), ONE_COLUMN, ids=[written(f)(i[13]) for i, f in ONE_COLUMN])
def test_dates_in_one_column(index, form):
    content = text("date,level", lambda d, v, k: f'"{written(form)(d)}",{v}', index, reverse=True)
    assert_gives(parsed(content), index)


SEVERAL_COLUMNS = [
    (MONTHLY, "Year,Month,level", "{d.year},{d.month},{v}"),
    (MONTHLY, "Year,Quarter,Month,level", "{d.year},Qtr {q},{d:%B},{v}"),
    (MONTHLY, "Row Labels,level", lambda d, v, k: f"{d.year},700\n" * (d.month == 1) + f"{d:%b},{v}"),
    (DAILY, "Year,Month,Day,level\nYYYY,MM,DD,metres", "{d:%Y,%m,%d},{v}"),
    (HOURLY, ";Hours;level", lambda d, v, k: f"{d:%d-%m-%Y;%H} - {(d.hour + 1) % 24:02};{v}"),
    (QUARTER_HOURS, "date,period,level", lambda d, v, k: f"{d:%Y-%m-%d},{k % 96 + 1},{v}"),
    (MONTHLY, "month,year,level", "{d:%B},{d.year},{v}"),
    (MONTHLY, "Series ID,Year,Period,Label,Value", "X1,{d.year},M{d:%m},{d:%Y %b},{v}"),
    (MONTHLY, "id,year,period,value,notes", "X1,{d.year},M{d:%m},{v},"),
    (MONTHLY, "", "{d.year} {d.month} {v}"),
    (MONTHLY, "", "{d.month},{d.year},{v}"),
    (MONTHLY, "", "{d.year} {d:%b} {v}"),
    (MONTHLY, "", "{d.year},{d.month},1,{v}"),
    (MONTHLY, "Jahr;Monat;Wert", lambda d, v, k: f"{d.year if d.month == 1 else ''};{d:%b};{v}"),
    (MONTHLY, "yy,mm,level", "{d:%y},{d.month},{v}"),
    (MONTHLY, "Year,Month,Day,level", "{d.year},{d.month},1,{v}"),
    (MONTHLY, "sale_year,sale_month,level", "{d.year},{d.month},{v}"),
    (MONTHLY, "Month,level", lambda d, v, k: (f"{d.year},\n" if d.month == 1 else "") + f"{d:%B},{v}"),
    (MONTHLY, "Month,level", lambda d, v, k: f"{d:%Y %b},{v}" if d.month == 1 else f"{d:%b},{v}"),
    (QUARTERLY, "Year,Quarter,level", "{d.year},{q},{v}"),
    (QUARTERLY, "Year,Period,level", "{d.year},{q},{v}"),
    (QUARTERLY, "Year,Quarter,level", "{d.year},Q{q},{v}"),
    (QUARTERLY, "Year,Quarter,level", lambda d, v, k: f"{d.year},{ROMAN[d.quarter]},{v}"),
    (WEEKLY, "YEAR,WEEK,level", "{d:%G},{d:%V},{v}"),
    (DAILY, "Day,Month,Year,level", "{d.day},{d.month},{d.year},{v}"),
    (DAILY, "year,month,day,level", "{d.year},{d:%b},{d.day},{v}"),
    (DAILY, "YEAR,DOY,level", "{d.year},{d.day_of_year},{v}"),
    (DAILY, "", "{d.year};{d:%m};{d:%d};{v}"),
    (DAILY, "", "{d.day} {d.month} {d.year} {v}"),
    (DAILY, "", "{d:%b} {d.day} {d.year} {v}"),
    (DAILY, "", "{d.day} {d:%b} {d.year} {v}"),
    (DAILY, "Weekday,Date,level", "{d:%a},{d:%Y-%m-%d},{v}"),
    (HOURLY, "Date;Time;level", "{d:%d/%m/%Y};{d:%H:%M:%S};{v}"),
    (HOURLY, "Date;Time;level", "{d:%d/%m/%Y};{d:%H.%M.%S};{v}"),
    (HOURLY, "Date,Time,level", "{d:%m/%d/%Y},{d:%I:%M %p},{v}"),
    (HOURLY, "Date,Hour,level", "{d:%Y-%m-%d},{d.hour},{v}"),
    (HOURLY, "No,year,month,day,hour,level", "{k},{d.year},{d.month},{d.day},{d.hour},{v}"),
    (HOURLY, "time level", "{d:%Y-%m-%d %H:%M} {v}"),
    (HOURLY, "", "{d.year} {d.month} {d.day} {d.hour} {v}"),
    (HOURLY[:20], "Date,Time,level", "{d:%Y-%m-%d},{d:%H:%M},{v}"),
    (HOURLY, "Date,Time,level", lambda d, v, k: f"{'' if d.hour else d.date()},{d:%H:%M},{v}"),
    (QUARTER_HOURS, "#YY MM DD hh mm level\n#yr mo dy hr mn m", "{d:%Y %m %d %H %M} {v}"),
    (QUARTER_HOURS, "<DATE>,<TIME>,<CLOSE>", "{d:%Y%m%d},{d:%H%M%S},{v}"),
    (QUARTER_HOURS, "Date,Time,level", "{d:%Y-%m-%d},{d:%H%M},{v}"),
]


@pytest.mark.parametrize(("index", "header", "row"), SEVERAL_COLUMNS)
def test_dates_in_several_columns(index, header, row):
    assert_gives(parsed(text(header, row, index)), index)


@pytest.mark.parametrize(
    "names",
    [
        "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
        "Jän Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez",
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
        "ene feb mar abr may jun jul ago sep oct nov dic",
        "gen feb mar apr mag giu lug ago set ott nov dic",
        "jan fev mar abr mai jun jul ago set out nov dez",
        "jan feb mrt apr mei jun jul aug sep okt nov dec",
        "sty lut mar kwi maj cze lip sie wrz paź lis gru",
        "янв фев мар апр май июн июл авг сен окт ноя дек",
    ],
)
def test_month_names_in_european_languages(names):
    content = text("x;y", lambda d, v, k: f"{names.split()[d.month - 1]} {d.year};{v}")
    assert_gives(parsed(content), MONTHLY)
