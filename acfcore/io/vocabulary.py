"""Names of months and days, and the words by which columns tell their part."""

import re
import unicodedata

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janner feber maerz april mai juni juli august september oktober november desember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "januari februari marts april maj juni juli augusti setiembre oktober november december",
    "ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie",
    "januar februar marcius aprilis majus junius julius augusztus szeptember oktober november december",
    "styczen luty marzec kwiecien maj czerwiec lipiec sierpien wrzesien pazdziernik listopad grudzien",
    "stycznia lutego marca kwietnia maja czerwca lipca sierpnia wrzesnia pazdziernika listopada grudnia",
    "leden unor brezen duben kveten cerven cervenec srpen zari rijen listopad prosinec",
    "tammikuu helmikuu maaliskuu huhtikuu toukokuu kesakuu heinakuu elokuu syyskuu lokakuu marraskuu "
    "joulukuu",
    "ocak subat mart nisan mayis haziran temmuz agustos eylul ekim kasim aralik",
    "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
    "一月 二月 三月 四月 五月 六月 七月 八月 九月 十月 十一月 十二月",
)
_DAY_NAMES = (
    "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag "
    "samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves "
    "viernes sabado domingo lunedi martedi mercoledi giovedi venerdi sabato domenica maandag dinsdag "
    "woensdag donderdag vrijdag zaterdag zondag"
)
_PARTS = {
    "year": "year years yr yyyy yy jahr annee an ano anno jaar ar rok vuosi год "
    "年 年份 年度 西暦 년 연도 년도",
    "quarter": "quarter qtr q quartal trimestre kwartaal kvartal 季度 四半期 분기",
    "month": "month mon mo mm mn mth mnth monat mois mes mese maand manad maned miesiac месяц 月 月份 월",
    "week": "week wk woche kw semaine semana settimana",
    "day": "day dd dy da tag jour dia giorno dag dzien день 日 일",
    "day_of_year": "doy yday dayofyear julianday jday",
    "hour": "hour hr hh hrs he hourending stunde heure hora ora uur hhmm 时 時 小时 시",
    "minute": "minute minutes min mi minuto",
    "second": "second sec ss",
}
_TIME_WORDS = (
    "date dates time times timestamp datetime period periods epoch ds dt ts t datum zeit zeitraum uhrzeit "
    "periode periodo fecha data temps tijd dato tid дата yyyymm yyyymmdd yearmonth yearmon ym "
    "when unix hours season seas jd mjd hjd bjd julian datenum "
    "时间 時間 日期 日付 日時 年月 年月日 時点 날짜 일자 일시 시점 시간"
)


def unaccented(text: str) -> str:
    """Lower case, without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.lower().replace("ı", "i"))
    return unicodedata.normalize("NFC", "".join(sign for sign in letters if not unicodedata.combining(sign)))


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def words_of(name: str) -> list[str]:
    """The words in a column's name: 'tradeDate_2' has 'trade' and 'date'."""
    return re.findall(r"[^\W\d_]+", unaccented(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])))


def _months_by_prefix() -> dict[str, int]:
    found: dict[str, set[int]] = {}
    whole = {"mar": 3, "mrz": 3, "mrt": 3}
    for language in _MONTH_NAMES:
        for number, name in enumerate(unaccented(language).split(), 1):
            whole[name] = number
            for length in (3, 4, 5):
                found.setdefault(name[:length], set()).add(number)
    return {prefix: min(numbers) for prefix, numbers in found.items() if len(numbers) == 1} | whole


_MONTHS = _months_by_prefix()
WEEKDAYS = frozenset(name[:length] for name in _DAY_NAMES.split() for length in (2, 3, 4, 5, 20))
_PART_OF = {word: part for part, words in _PARTS.items() for word in unaccented(words).split()}
_QUALIFIERS = word_set("iso calendar fiscal no nu nr num number name nth index utc")
_ABOUT_TIME = word_set(_TIME_WORDS) | {
    word for word, part in _PART_OF.items() if len(word) > 3 and part not in ("minute", "second")
}


def month_number(word: str) -> int | None:
    """1 to 12 for a month's name or abbreviation."""
    return _MONTHS.get(unaccented(word))


def date_part(name: str) -> str | None:
    """'year', 'month', 'hour' and so on, if a column's name says that it holds that part of a date."""
    words = words_of(name)
    if joined := _PART_OF.get("".join(words)):
        return joined
    parts = {_PART_OF.get(word) for word in words if word not in _QUALIFIERS}
    return parts.pop() if len(parts) == 1 else None


def names_time(name: str) -> bool:
    """Whether a column's name suggests dates or times."""
    words = words_of(name)
    about_time = any(
        word in _ABOUT_TIME for word in words if len(word) > 2 or len(words) == 1 or word == "jd"
    )
    return date_part(name) is not None or (about_time and len(words) <= 4)


def is_time_word(name: str) -> bool:
    """Whether a name says only 'date' or the like, as 'Release date' does not."""
    words = words_of(name)
    return 0 < len(words) <= 3 and all(word in _ABOUT_TIME or word in _PART_OF for word in words)
