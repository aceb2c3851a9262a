"""Turn a text file's bytes into UTF-8 with one kind of line end, guessing its code page."""

import codecs
import math
import re
from collections import Counter
from collections.abc import Callable

import charset_normalizer

from ...columns import quote
from ..formats import SAVE_AS
from ..table import FileReading, ReadQuestion

_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# These bytes are never the second half of a character, so a cut at one of them splits none.
_FIELD = re.compile(rb"[^\x00-/:-?]+")
# The choice of leaving the guess alone.
_MENDED = ""
_MOST_WORDS = 400
_SAMPLE = 1 << 16
_LATIN = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "mac_roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
}
_ALPHABETS = {
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
}
# Each standard puts the characters of everyday use in a block of their own: its codes and its size.
_EAST_ASIAN = {
    "gb18030": ("Simplified Chinese", rb"[\xb0-\xd7][\xa1-\xfe]", 3755),
    "cp932": ("Japanese", rb"[\x82\x83\x88-\x98].", 3100),
    "cp950": ("Traditional Chinese", rb"[\xa4-\xc6].", 5401),
    "cp949": ("Korean", rb"[\xb0-\xc8][\xa1-\xfe]", 2350),
    "euc_jp": ("Japanese (EUC)", rb"[\xa4\xa5\xb0-\xcf].", 4000),
}
_CODE_PAGES = _LATIN | _ALPHABETS | {name: page[0] for name, page in _EAST_ASIAN.items()}
# A few names can fit several of those blocks. These characters of tables and maps then decide.
_TELLING = set(
    "年月人口名姓氏号號地区區域国國省市县縣県都府町村東东西南北中大山京海台臺新高川家庭世帯户戶"
    "收収入所得资資产産產财財富金额額工给給支出消费費平均总總合计計数數男女性别別の"
    "소득자산가구지역이름연도시서울부김박최정수급여금액"
)
_ALONE = re.compile(r"(?<![^\x00-\x7f])[^\x00-\x7f](?![^\x00-\x7f])")


def to_utf8(data: bytes, reading: FileReading) -> bytes:
    head = data[:_SAMPLE].rstrip(b"\0")
    if wide := _wide_encoding(data):
        data = _decode(data, wide, reading).encode()
    elif len(_CONTROLS.findall(head)) > max(len(head) // 20, 2):
        raise reading.error(f"it is neither text nor a known kind of table. {SAVE_AS}")
    elif reading.encoding or not _is_utf8(data):
        data = decoder(data, reading)(data).encode()
    while data.startswith(codecs.BOM_UTF8):
        data = data[3:]
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    elif b"\n" not in data:
        data = data.replace("\x85".encode(), b"\n").replace("\u2028".encode(), b"\n")
    # Fixed-width exports pad with NUL, and DOS programs end a file with Ctrl-Z.
    return data.replace(b"\0", b" ").rstrip(b"\x1a")


def _wide_encoding(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode(data: bytes, encoding: str, reading: FileReading) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise reading.error(
            f'the encoding {quote(encoding)} is unknown. Try "utf-8" or "cp1252".'
        ) from None
    except UnicodeError as error:
        raise reading.error(
            f"it is not valid {encoding} ({error}). Choose another encoding, or save it as UTF-8."
        ) from None


def _is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode())
    except UnicodeDecodeError:
        return False


def decoder(data: bytes, reading: FileReading) -> Callable[[bytes], str]:
    """How to decode `data` or its parts: in the user's code page, or the likeliest with a doubt."""
    if chosen := reading.encoding:
        if chosen in _CODE_PAGES and not data.isascii():
            _offer_code_pages(_foreign_words(data), chosen, reading)
        return lambda part: _decode(part, chosen, reading)
    if _is_utf8(data):
        return bytes.decode
    words = _foreign_words(data)
    sample = b" ".join(words)
    advice = "If that looks wrong, pass another encoding=."
    # Two bytes of another script are often valid UTF-8 by chance, but whole words seldom are.
    valid = sum(map(_is_utf8, words))
    if valid >= len(words) / 2 or data.startswith(codecs.BOM_UTF8):
        stray = next((word for word in words if not _is_utf8(word)), None)
        example = f", as in {quote(_mend(stray))}" if stray else ""
        seen = f"The text is UTF-8 but for a few letters, which were read as cp1252{example}."
        reading.doubt(seen, advice, "encoding")
        _offer_code_pages([stray] if stray else words, _MENDED, reading)
        return _mend
    encoding = _likeliest_code_page(sample)
    example = quote(words[0].decode(encoding, "replace"))
    reading.doubt(
        f"The text is not UTF-8, and was read as {encoding}, as in {example}.", advice, "encoding"
    )
    _offer_code_pages(words, encoding, reading)
    return lambda part: part.decode(encoding, "replace")


def _mend(data: bytes) -> str:
    def as_cp1252(match: re.Match[str]) -> str:
        return match[0].encode(errors="surrogateescape").decode("cp1252", "replace")

    return re.sub("[\udc80-\udcff]+", as_cp1252, data.decode(errors="surrogateescape"))


def _foreign_words(data: bytes) -> list[bytes]:
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 20, 0) if first else 0
    words = _FIELD.findall(data, start, start + _SAMPLE)
    whole = words[:-1] if len(data) > start + _SAMPLE and len(words) > 30 else words
    return list(dict.fromkeys(word for word in whole if not word.isascii()))[:_MOST_WORDS] or [b""]


def _offer_code_pages(words: list[bytes], chosen: str, reading: FileReading) -> None:
    values = {
        encoding: f"{script}: {words[0].decode(encoding, 'replace')[:30]}"
        for encoding, script in _CODE_PAGES.items()
    }
    if chosen == _MENDED:
        values = {_MENDED: f"UTF-8, mended: {_mend(words[0])[:30]}"} | values
    if all(asked.option != "encoding" for asked in reading.choices):
        reading.choices.append(ReadQuestion("encoding", "Which spelling is right?", values, chosen))


def _likeliest_code_page(sample: bytes) -> str:
    """`sample` is whole fields. Accents dot a Latin word, and other scripts fill it."""
    scores = {name: _east_asian_score(sample, name) for name in _EAST_ASIAN}
    if scores[best := max(scores, key=scores.__getitem__)] > -math.inf:
        return best
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    if in_runs < sum(byte > 127 for byte in sample) / 2:
        return "cp1252"
    others = [name for name in _CODE_PAGES if name not in _LATIN]
    match = charset_normalizer.from_bytes(sample, cp_isolation=others).best()
    return match.encoding if match else "cp1252"


def _east_asian_score(sample: bytes, encoding: str) -> float:
    """The log likelihood of the characters, or −∞ unless most are of everyday use."""
    _, block, size = _EAST_ASIAN[encoding]
    try:
        text = sample.decode(encoding)
    except UnicodeError:
        return -math.inf
    # An accent and the letter after it also make one character, but it stands alone.
    text = _ALONE.sub(lambda lone: lone[0] if lone[0] in _TELLING else "\x80", text)
    odd = 0
    characters = [character for character in text if not character.isascii()]
    # A repeat says nothing new, and a handful of characters fit the smaller blocks by chance.
    score = -3.0 if size < 3000 else 0.0
    for character, count in Counter(characters).items():
        if character in _TELLING or re.match("[\u3000-\u3011\u30fb\u30fc\uff01-\uff5e]", character):
            score -= math.log(200)
        elif re.fullmatch(block, character.encode(encoding, "ignore"), re.DOTALL):
            score -= math.log(size)
        else:
            score, odd = score - math.log(200_000), odd + count
    return score if odd <= len(characters) / 4 else -math.inf
