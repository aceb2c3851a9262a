"""Turn a text file's bytes into UTF-8 with one kind of line end."""

import codecs
import re

import charset_normalizer

from ...columns import quote
from ..formats import SAVE_AS
from ..table import Choice, Reading

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LATIN = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "mac_roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
}
_OTHER_SCRIPTS = {
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
_SAMPLE = 1 << 16


def to_utf8(data: bytes, reading: Reading) -> bytes:
    wide = _wide_encoding(data)
    if wide is None:
        head = data[:_SAMPLE].rstrip(b"\0")
        if len(_CONTROLS.findall(head)) > max(len(head) // 20, 2):
            raise reading.error(f"it is neither text nor a known kind of table. {SAVE_AS}")
    if encoding := wide or reading.encoding:
        if wide is None and encoding in _LATIN | _OTHER_SCRIPTS and not data.isascii():
            _offer_code_pages(_foreign_words(data), encoding, reading)
        data = _recode(data, encoding, reading)
    elif not data.isascii():
        data = _guess(data, reading)
    while data.startswith(codecs.BOM_UTF8):
        data = data[3:]
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    elif b"\n" not in data:
        data = data.replace("\x85".encode(), b"\n").replace("\u2028".encode(), b"\n")
    # Fixed-width exports pad with NUL, and DOS programs end a file with Ctrl-Z.
    return data.replace(b"\0", b" ").rstrip(b"\x1a")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _recode(data: bytes, encoding: str, reading: Reading) -> bytes:
    try:
        return data.decode(encoding).encode()
    except LookupError:
        raise reading.error(
            f'the encoding {quote(encoding)} is unknown. Try "utf-8" or "cp1252".'
        ) from None
    except UnicodeError as error:
        raise reading.error(
            f"it is not valid {encoding} ({error}). Choose another encoding, or save it as UTF-8."
        ) from None


def _guess(data: bytes, reading: Reading) -> bytes:
    try:
        data.decode()
    except UnicodeDecodeError:
        pass
    else:
        return data
    words = _foreign_words(data)
    sample = b" ".join(words)
    stray = len(sample) - len(sample.decode(errors="ignore").encode())
    if stray <= sum(byte > 127 for byte in sample) / 3 or data.startswith(codecs.BOM_UTF8):
        reading.doubt("The text is UTF-8 but for a few letters, which were read as cp1252.")
        return _mend(data.decode(errors="surrogateescape"))
    encoding = _likeliest_code_page(sample)
    example = quote(words[0].decode(encoding, "replace"))
    reading.doubt(
        f"The text is not UTF-8, and was read as {encoding}. "
        f"If {example} looks wrong, choose another encoding."
    )
    _offer_code_pages(words, encoding, reading)
    return data.decode(encoding, "replace").encode()


def _mend(text: str) -> bytes:
    def as_cp1252(match: re.Match[str]) -> str:
        return match[0].encode(errors="surrogateescape").decode("cp1252", "replace")

    return re.sub("[\udc80-\udcff]+", as_cp1252, text).encode()


def _foreign_words(data: bytes) -> list[bytes]:
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 20, 0) if first else 0
    return _FOREIGN_WORD.findall(data, start, start + _SAMPLE)


def _likeliest_code_page(sample: bytes) -> str:
    """Accents dot a Latin word and other scripts fill it. Only the latter can be told apart."""
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    if in_runs < len(sample) / 3:
        return "cp1252"
    best = charset_normalizer.from_bytes(sample, cp_isolation=list(_OTHER_SCRIPTS)).best()
    return best.encoding if best else "cp1252"


def _offer_code_pages(words: list[bytes], chosen: str, reading: Reading) -> None:
    values = {
        encoding: f"{script}: {words[0].decode(encoding, 'replace')}"
        for encoding, script in (_LATIN | _OTHER_SCRIPTS).items()
    }
    reading.choices.append(Choice("encoding", "Which spelling is right?", values, chosen))
