"""Turn bytes into text."""

import codecs
import re

from acfcore.errors import SeriesError
from acfcore.io.limits import no_series
from acfcore.io.trail import Trail
from acfcore.io.vocabulary import month_number

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850")
_OTHER_SCRIPTS = ("cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5", "cp1255", "cp1256")
_OFFERED = ("utf-8", "utf-16", *_LATIN, "cp1254", "cp1257", *_OTHER_SCRIPTS, "euc_jp")
# Signs that are common in the dates, headings and units of tables, for each East Asian code page.
_HAN = (
    "年月日期分秒度季第一二三四上下中大小全合平均最高低水雨天人口工生出入金元率比同指量品名市地区本成交收利用"
    "有公司行目力格值位份前后新累增加民商物石油米化家北南西京海山川田原面消者失法定基"
)
_JAPANESE = (
    _HAN
    + "時間付値数気温降売販価額計総産業円万千件県国東次別曜始終安来令和"
    + "".join(map(chr, range(0x3041, 0x30FD)))
)
_COMMON = {
    "gb18030": _HAN + "时间数据产销售额价总计气温湿压风电亿万国东业币货供应长单开盘股票类号称销贸进经济居",
    "cp932": _JAPANESE,
    "cp949": "년월일시분초기날짜자간점연도값수량가격액매출판금합계평균최고저온강우습인구생산소비물지국"
    "전체명원율률증감종거래서울부역단위상하반대주식이의사업용입총품목코드번호정보통료력발",
    "big5": _HAN + "時間數據產銷售額價總計氣溫濕壓風電億萬國東業幣貨供應長單開盤股票類號稱貿進經濟臺台",
    "euc_jp": _JAPANESE,
}
_USUAL_SIGNS = "€£¥°µ²³©®±–—’“”\xa0"
_SAMPLE = 2**16
_STRAYS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


def decode(data: bytes, encoding: str | None, trail: Trail) -> str:
    """The text of a file, with every line ended by a line feed."""
    if encoding is not None:
        text = _decoded(data, encoding)
    else:
        encoding = _unicode_form(data)
        try:
            text = data.decode(encoding, "strict" if encoding == "utf-8" else "replace")
            if encoding != "utf-8" and "\ufffd" in text:
                trail.note(f"The text is in {encoding} but is damaged in places, which are shown as \ufffd.")
        except UnicodeDecodeError as error:
            encoding = "utf-8" if _is_mostly_utf8(data, error.start) else _code_page(data, error.start)
            text = _mended(data) if encoding == "utf-8" else data.decode(encoding, "replace")
            trail.note(f"The text was read as {encoding}. If names look wrong, choose another encoding.")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if len(re.findall(r"[\0-\x08\x0e-\x1a]", text[:_SAMPLE])) > len(text[:_SAMPLE]) // 100:
        raise no_series("the file is not text, nor in any other format that can be read")
    trail.choose("encoding", encoding, _OFFERED)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else re.sub("[\ufeff\u200b\u200e\u200f]", "", text).replace("\u2028", "\n")


def _decoded(data: bytes, encoding: str) -> str:
    try:
        # These are codecs to Python, but no file is saved in them, and some take quadratic time.
        if re.search("punycode|idna|escape|utf-7", codecs.lookup(encoding).name):
            raise LookupError(encoding)
        return data.decode(encoding)
    except UnicodeError as error:
        raise SeriesError(
            f"The file is not in {encoding}. Choose another encoding, or leave it out."
        ) from error
    except (LookupError, ValueError) as error:
        raise SeriesError(
            f"encoding must be a name such as 'utf-8' or 'cp1252', not {encoding!r}."
        ) from error


def _unicode_form(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _is_mostly_utf8(data: bytes, first: int) -> bool:
    """A stray byte among sound accents is damage, and no sign of a code page."""
    signs = re.findall(
        r"[^\0-\x7f]", data[max(0, first - _SAMPLE) : first + _SAMPLE].decode(errors="replace")
    )
    return signs.count("\ufffd") * 5 < len(signs)


def _mended(data: bytes) -> str:
    """UTF-8, with its stray bytes read as Windows wrote them."""
    return data.decode(errors="surrogateescape").translate(_STRAYS)


def _code_page(data: bytes, first: int) -> str:
    """Detectors fail on a few words among numbers, so one is asked last, and only about whole foreign words.

    `first` is the position of the first byte that is not UTF-8.
    """
    start = max(0, first - 200)
    lines = [line for line in data[start : start + _SAMPLE].splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:200])
    shares = {
        page: _share_of_common(sample.decode(page, "replace"), signs) for page, signs in _COMMON.items()
    }
    if max(shares.values()) >= 0.3:
        return max(shares, key=lambda page: shares[page])
    foreign = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    if foreign > len(re.findall(rb"[\x80-\xff]", sample)) / 2:
        from charset_normalizer import from_bytes

        if any(map(month_number, re.findall(r"[а-яА-Я]+", sample.decode("cp1251", "replace")))):
            return "cp1251"
        if best := from_bytes(sample, cp_isolation=list(_OTHER_SCRIPTS)).best():
            return best.encoding
    return max(_LATIN, key=lambda page: _plausibility(sample.decode(page, "replace")))


def _share_of_common(text: str, common: str) -> float:
    """Read in the wrong code page, East Asian text turns into rare signs and errors."""
    signs = re.findall(r"[^\0-\x7f]", text)
    found = [sign for sign in signs if sign in common]
    # One sign may come about by chance from an accent and the letter after it.
    return (len(found) - 3 * signs.count("\ufffd")) / len(signs) if len(set(found)) > 1 else 0


def _plausibility(text: str) -> int:
    words = [word for word in re.findall(r"[^\W\d_]+", text) if not word.isascii()]
    strange = sum(not (char.isascii() or char.isalpha() or char in _USUAL_SIGNS) for char in text)
    miscased = sum(not (word.islower() or word.isupper() or word.istitle()) for word in words)
    return sum(month_number(word) is not None for word in words) - strange - miscased
