"""Guess the code page of text that is not Unicode."""

import math
import re
from collections import Counter

import charset_normalizer

LATIN = {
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
CODE_PAGES = LATIN | _ALPHABETS | {name: page[0] for name, page in _EAST_ASIAN.items()}
# A few names can fit several of those blocks. These characters of tables and maps then decide.
_TELLING = set(
    "年月人口名姓氏号號地区區域国國省市县縣県都府町村東东西南北中大山京海台臺新高川家庭世帯户戶"
    "收収入所得资資产産產财財富金额額工给給支出消费費平均总總合计計数數男女性别別の"
    "소득자산가구지역이름연도시서울부김박최정수급여금액"
)
_ALONE = re.compile(r"(?<![^\x00-\x7f])[^\x00-\x7f](?![^\x00-\x7f])")


def likeliest_code_page(sample: bytes) -> str:
    """`sample` is whole fields. Accents dot a Latin word, and other scripts fill it."""
    scores = {name: _east_asian_score(sample, name) for name in _EAST_ASIAN}
    if scores[best := max(scores, key=scores.__getitem__)] > -math.inf:
        return best
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    if in_runs < sum(byte > 127 for byte in sample) / 2:
        return "cp1252"
    others = [name for name in CODE_PAGES if name not in LATIN]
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
