"""The ways in which a date is written, told from the stencil of a cell."""

import re
from dataclasses import dataclass, field

from acfcore.io.stencils import Span
from acfcore.io.vocabulary import WEEKDAYS, month_number, unaccented, word_set

# A field is digits at a span of the stencil, or a number that a word stands for.
Field = Span | int
Fields = dict[str, Field]
ORDERS = ("dmy", "mdy", "ymd")

_CLOCK = re.compile(
    r"""(?:(?<![0:+])|(?<=0000:))(?P<hour>00?)
    (?:[:h](?P<minute>00)(?::(?P<second>00)(?:[.,](?P<fraction>0{1,6})0*)?)?|(?=\s?[ap]\.?m\b))
    (?:\s?(?P<half>[ap])\.?\s?m\b\.?)?
    (?:\s?(?P<utc>z\b|utc|gmt))?
    (?:\s?(?P<sign>[-+−])(?P<offset_hour>00?)(?::?(?P<offset_minute>00))?(?![-0./]))?
    (?:\s?\(?(?:[a-z]{1,3}t|utc|mes?z|uhr|h)\b\)?)?""",
    re.VERBOSE | re.IGNORECASE,
)
_PACKED_CLOCK = re.compile(r"(?<=^0{8})[T _:]?(?P<hour>00)(?P<minute>00)?(?P<second>00)?Z?$")
_DOTTED_CLOCK = re.compile(r"(?<=0{2} )(?P<hour>00?)\.(?P<minute>00)(?:\.(?P<second>00))?$")
_BARE_HOUR = re.compile(r"(?<=^0000-00-00)[T ](?P<hour>00)$")
_RANGE_END = re.compile(r"(?<=.{8})(\s(-|–|to|bis)\s.*0.*|(?<=0000-00-00)/0000-00-00)$")
_FOOTNOTE = re.compile(r"\s?([*†]+|\(\w{1,4}\)|\([^()0]+\)|\[[\w ]{1,12}\]|(?<=0)\s?[pre])$", re.IGNORECASE)
# Chinese, Japanese and Korean put no spaces between words, so each sign is one, but for a few.
_TOKEN = re.compile(
    r"0+|十?[一二三四五六七八九十]月|四半期|[上下前后後]半?[年期]|[상하]반기|분기|令和|平成|昭和|民[國国]|[⺀-힣]|[^\W\d_⺀-힣]+"
)
_EASTERN_CLOCK = re.compile(
    r"(?:(?P<eastern_half>[上下]午|午[前後]|오[전후])\s?)?(?P<hour>(?<!0)00?)"
    r"(?:[时時点시]\s?|(?(eastern_half):|(?!)))(?:(?P<minute>00?)[分분:]?\s?)?(?:(?P<second>00?)[秒초]?)?$"
)
_ERAS = {"令和": 2018, "平成": 1988, "昭和": 1925, "民國": 1911, "民国": 1911}
_HALVES = {"上半年": 1, "下半年": 2, "上半期": 1, "下半期": 2, "上期": 1, "下期": 2, "상반기": 1, "하반기": 2}
_PUNCTUATION = frozenset(" \xa0\u202f-–‑/.,:_'’º°@~～")
_FILLERS = word_set(
    "st nd rd th er d e o de del of t x y f yr fy cy jj г года 年 月 日 년 월 일 第 度 份 期 号 末 제"
)
_MARKERS = {
    "quarter": "q qtr quarter quartal t trim trimestre k kw kv kwartaal kvartal кв 季 四半期 분기",
    "month": "m mm month",
    "week": "w wk week woche semaine 周 週 주",
    "half": "h s half sem semester semestre",
}
_MARKED = {word: unit for unit, words in _MARKERS.items() for word in words.split()}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "一": 1, "二": 2, "三": 3, "四": 4}


@dataclass(frozen=True)
class DateForm:
    """The fields of a stencil under each order of day, month and year that it allows, and its time of day."""

    readings: dict[str, Fields]
    clock: Fields = field(default_factory=dict)

    @property
    def is_open(self) -> bool:
        """Whether the order matters."""
        return any(self.readings.get(order) != self.readings.get("dmy") for order in ORDERS)


def date_form(stencil: str) -> DateForm | None:
    """This stencil as a date. Of a range of days the start is read; of 'Nov-Jan 2020', the end."""
    stencil = _RANGE_END.sub("", stencil)
    clock: Fields = {}
    clocks = (
        pattern.search(stencil)
        for pattern in (_PACKED_CLOCK, _EASTERN_CLOCK, _CLOCK, _DOTTED_CLOCK, _BARE_HOUR)
    )
    match = next(filter(None, clocks), None)
    if match and (match.start() >= 5 or stencil[match.end() :].startswith((" ", ","))):
        clock = _clock_fields(match)
        rest = re.sub(r"^\s?[-–]\s?00?:00.*", "", stencil[match.end() :])
        stencil = stencil[: match.start()] + " " * len(match[0]) + rest
    stencil = _FOOTNOTE.sub("", stencil.rstrip())
    if not set(_TOKEN.sub("", stencil)) <= _PUNCTUATION or not stencil.lstrip(" ,")[:1].isalnum():
        return None
    spans = [token.span() for token in _TOKEN.finditer(stencil) if token[0][0] == "0"]
    words = [unaccented(word) for word in _TOKEN.findall(stencil) if word[0] != "0"]
    if words and (era := _ERAS.get(words[0])):
        return _in_an_era(era, spans, words[1:], clock)
    readings = _readings(stencil, spans, words)
    if clock:
        readings = {order: fields for order, fields in readings.items() if "day" in fields}
    return DateForm(readings, clock) if readings else None


def is_clock(stencil: str) -> bool:
    """Whether this is a time of day, or a range of them, with no date."""
    return _CLOCK.fullmatch(re.sub(r"\s?[-–]\s?00?:00$", "", stencil)) is not None


def season_of(label: str) -> tuple[int, int] | None:
    """(12, 3) for 'March' or 'M03'; (4, 2) for 'Q2' or 'Qtr2'."""
    text = unaccented(label[:30]).strip(" .")
    if month := month_number(text):
        return 12, month
    if match := re.fullmatch(r"(\d\d?) ?(?:月份?|월)", text):
        return 12, int(match[1])
    if match := re.fullmatch(r"第?([\d一二三四])(?:季度?|四半期|분기)", text):
        return 4, _ROMAN.get(match[1]) or int(match[1])
    if match := re.fullmatch(r"([^\W\d]+)[ .]?(\d\d?)|(\d)(?:st|nd|rd|th|\.)? ?([^\W\d]+)", text):
        seasons = {"quarter": 4, "month": 12, "half": 2}.get(_MARKED.get(match[1] or match[4], ""))
        return (seasons, int(match[2] or match[3])) if seasons else None
    return (4, _ROMAN[text]) if text in _ROMAN else None


def _in_an_era(era: int, spans: list[Span], words: list[str], clock: Fields) -> DateForm | None:
    """Years of a Japanese reign, whose first is written 元, or of the Republic of China."""
    places: list[Field] = [1, *spans] if "元" in words else [*spans]
    if not 1 <= len(places) <= 3 or not (_FILLERS | {"元"}).issuperset(words):
        return None
    fields: Fields = {"era": era, **dict(zip(("year_of_era", "month", "day"), places, strict=False))}
    return DateForm(dict.fromkeys(ORDERS, fields), clock if "day" in fields else {})


def _clock_fields(match: re.Match[str]) -> Fields:
    found = match.groupdict()
    fields: Fields = {name: match.span(name) for name, text in found.items() if text and text[0] == "0"}
    if found.get("half"):
        fields["afternoon"] = int(found["half"].lower() == "p")
    if found.get("eastern_half"):
        fields["afternoon"] = int(found["eastern_half"] in ("下午", "午後", "오후"))
    if found.get("sign") or found.get("utc"):
        fields["offset_sign"] = -1 if found["sign"] in ("-", "−") else 1
    return fields


def _readings(stencil: str, spans: list[Span], words: list[str]) -> dict[str, Fields]:
    months = [number for word in words if (number := month_number(word))]
    others = [word for word in words if not month_number(word) and word not in WEEKDAYS]
    if months:
        return _with_month_name(spans, months[-1]) if _FILLERS.issuperset(others) else {}
    if fields := _with_marker(stencil, spans, others):
        return dict.fromkeys(ORDERS, fields)
    return _all_digits(stencil, spans) if _FILLERS.issuperset(others) else {}


def _sizes(spans: list[Span]) -> str:
    """The lengths of the runs of digits, with 's' for a short run of one or two."""
    return "".join("s" if end - start <= 2 else str(min(end - start, 9)) for start, end in spans)


def _with_month_name(spans: list[Span], month: int) -> dict[str, Fields]:
    def named(*names: str) -> Fields:
        return {"month": month, **dict(zip(names, spans, strict=True))}

    sizes = _sizes(spans)
    if sizes == "s":
        return {"dmy": named("day"), "mdy": named("day"), "ymd": named("year")}
    if sizes == "ss":
        return {"dmy": named("day", "year"), "mdy": named("day", "year"), "ymd": named("year", "day")}
    names = {"4": ("year",), "s4": ("day", "year"), "4s": ("year", "day")}.get(sizes)
    return dict.fromkeys(ORDERS, named(*names)) if names else {}


def _with_marker(stencil: str, spans: list[Span], words: list[str]) -> Fields | None:
    """Forms such as 2001-Q1, 1Q01, 2001M01, 2001-W05-1 and 2001 IV."""
    sizes = _sizes(spans)
    units = [_MARKED[word] for word in words if word in _MARKED]
    romans = [_ROMAN[word] for word in words if word in _ROMAN]
    if len(words) <= 3 and sizes == "4" and (halves := [_HALVES[word] for word in words if word in _HALVES]):
        return {"year": spans[0], "half": halves[0]}
    if sizes == "4ss" and {"月", "월"} & set(words) and re.search("0[-–~～]0{1,2}[月월]", stencil):
        return {"year": spans[0], "month": spans[2]}  # A range of months, as in 2018年1-3月.
    if not all(word in _MARKED or word in _ROMAN or word in _FILLERS for word in words):
        return None
    if romans and sizes == "4":
        return {"year": spans[0], "quarter": romans[0]}
    if (words, sizes) == (["m", "d"], "4ss"):
        return {"year": spans[0], "month": spans[1], "day": spans[2]}
    if len(units) != 1:
        return None
    # KW is a Dutch quarter and a German week; only the week is set off by a space.
    unit = "week" if re.search(r"(?i)kw\s|^kw", stencil) else units[0]
    if sizes == "4ss" and "季" in words:
        return {"year": spans[0], "quarter": spans[2]}  # The year so far, as in 2018年第1-3季度.
    if sizes == "4ss" and unit == "week":
        return {"year": spans[0], "week": spans[1], "weekday": spans[2]}
    if sizes == "ss":
        year_first = stencil[0] == "0" and spans[0][1] - spans[0][0] == 2
        year, part = spans if year_first else spans[::-1]
        return {"year": year, unit: part} if year[1] - year[0] == 2 else None
    if sizes in ("4s", "s4"):
        return {"year": spans[sizes.index("4")], unit: spans[sizes.index("s")]}
    return None


def _all_digits(stencil: str, spans: list[Span]) -> dict[str, Fields]:
    sizes = _sizes(spans)
    start = spans[0][0] if spans else 0

    def named(letters: str) -> Fields:
        names = {"y": "year", "m": "month", "d": "day", "j": "day_of_year", "n": "next_year", "p": "part"}
        return {names[letter]: span for letter, span in zip(letters, spans, strict=True)}

    def cut(**sizes_by_name: int) -> Fields:
        ends = [start + sum(list(sizes_by_name.values())[: n + 1]) for n in range(len(sizes_by_name))]
        return {
            name: (end - size, end) for (name, size), end in zip(sizes_by_name.items(), ends, strict=True)
        }

    if sizes == "ss4":
        return {"dmy": named("dmy"), "mdy": named("mdy")}
    if sizes == "sss":
        return {order: named(order) for order in ORDERS}
    if sizes == "ss" and not re.search("[,: ]", stencil):
        return {"dmy": named("dm"), "mdy": named("md"), "ymd": named("ym"), "my": named("my")}
    if sizes == "8":
        return {
            "dmy": cut(day=2, month=2, year=4),
            "mdy": cut(month=2, day=2, year=4),
            "ymd": cut(year=4, month=2, day=2),
        }
    if sizes == "6":
        return {"ymd": cut(year=4, part=2), "packed": cut(year=2, month=2, day=2)}
    if sizes == "4ss":
        return dict.fromkeys(ORDERS, named("ymd"))
    letters = {"4": "y", "4s": "yp", "s4": "py", "43": "yj", "44": "yn"}.get(sizes)
    return dict.fromkeys(ORDERS, named(letters)) if letters else {}
