"""Which code page a text that is not UTF-8 was saved in.

A list of materials has too few letters for statistics: alone, charset-normalizer takes short French files for Baltic
ones. So each code page is first judged by whether its words are spelt as in one of its languages, and the library
decides among the scripts that pass.
"""

import re
from collections.abc import Callable
from functools import cache
from itertools import islice
from typing import NamedTuple

WESTERN = "cp1252"

_MOST_LINES, _LONGEST_LINE, _MOST_WORDS = 2000, 2000, 400
_MOST_MISFITS = 0.25
"""Of a text's words. Brands and borrowed words follow no rule."""

_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
# Signs as Western texts use them. Elsewhere their bytes are letters: "We³na" is Polish, and "»ì" Chinese.
_SIGNS = re.compile(
    r"(?:(?<=[mMKCFs])|(?<=ft|in|yd|FT|IN)|^)[²³](?![a-z]{2})[·°º]*|(?<=[A-Za-z])²(?![^\x00-\x7f])|^[¿¡](?=[A-Z])"
    r"|^[Nn]?[ºª](?=[CFK]?$)|^[£¥¢¼½¾](?=(?:in|x|m)?$)|(?:^|(?<=[mKs]))¹$"
    r"|[\xa0’‘“”–—…•€™]|^[„‰]|^«(?![^\x00-\x7f\xa0]{2})|»$|(?<=[a-z][à-ÿ])[®©]"
    r"|(?<![^\x00-\x7f])(?:·?°|[·®©×÷±µ§´¨\xad])(?![^\x00-\x7f\xa0])"
)
_WIDE_SIGNS = re.compile("[\u0391-\u03c9\u2010-\u2312\u3000-\u3004\u3008-\u301f\u3380-\u33dd\uff01-\uff5e·°×№]")
_PUNCTUATION = re.compile(r"[\xa0’“”„–—…™№]|^«|»$|·?°|·|[²³]$")
_LATIN = (WESTERN, "cp1250", "cp1254", "cp1257", "iso8859_2", "mac_roman", "cp850", "utf-8")
_WIDE = ("cp932", "gb18030", "cp950", "cp949")
_SELDOM_BY_CHANCE = {
    "cp1253": re.compile("[άέήίόύώ]"),
    "cp949": re.compile("^(?:[ -~]*+[가-힣]){10,}+[ -~]*$"),
}
"""Another script's bytes hardly ever give each word one accent, or ten syllables of Hangul and nothing else."""
_NO_E_CIRCUMFLEX = "ê(?:[aeiouybdgkz]|st|c[^h])"
_NOT_FRENCH = (
    "û$|(?<!o)(?<!br)(?<!fl)û(?!r(?:e?s?|eté|ement)$|ts?$|t[eé]|ch)|â(?:$|[jkz]|l[^eai]|ci)|(?<![aeiouyé])ë|ç[^aouâôû]"
)
"""These are the bytes of the Baltic ū, ā, ė and ē."""
_VOWEL = "[aeiouyáéíóúý]"


class CodePage(NamedTuple):
    codec: str
    title: str


class Guess(NamedTuple):
    page: CodePage
    example: str
    """A word to judge the guess by. Empty if the text is plainly Western."""


_Spelling = Callable[[str], bool]


def _latin(letters: str, never: str = "$^") -> _Spelling:
    """A language by the letters that it adds to ASCII, and by where they do not stand."""
    pattern = re.compile(rf"(?!.*(?:{never}|[^a-z]{{4}}))(?![^a-z]{{3}}$)[a-z{letters}]+")
    return lambda word: bool(pattern.fullmatch(word.replace("İ", "i").lower())) and not _has_stray_capital(word)


def _script(pattern: str) -> _Spelling:
    whole = re.compile(pattern)
    return lambda word: bool(whole.fullmatch(word.lower())) and not _has_stray_capital(word)


def _is_in_greek_capitals(word: str) -> bool:
    """These have no accents."""
    return bool(re.fullmatch("[Α-Ω]+", word))


def _has_stray_capital(word: str) -> bool:
    pairs = zip(word, word[1:], word[2:] + " ", strict=False)
    return any(
        (a.islower() and b.isupper() and not b.isascii() and not (b in "ØÅ" and c == " "))
        or (a.isupper() and b.isupper() and c.islower() and not b.isascii())
        for a, b, c in pairs
    )


def _everyday(codec: str, *ranges: tuple[int, int]) -> _Spelling:
    """East Asian standards keep their few thousand everyday characters together."""

    def is_everyday(character: str) -> bool:
        code = int.from_bytes(character.encode(codec, "ignore"))
        return character.isascii() or any(first <= code <= last for first, last in ranges)

    def fits(word: str) -> bool:
        # A Western letter and the ASCII letter after it may pass for one character.
        is_lone = re.search(r"[a-z][^\x00-\x7f]$|(?<![^\x00-\x7f])[^\x00-\x7f][a-z]", word)
        return not is_lone and sum(map(is_everyday, word)) >= 0.75 * len(word)

    return fits


def _any_of(*languages: _Spelling) -> _Spelling:
    return lambda word: any(fits(word) for fits in languages)


@cache
def _languages() -> list[tuple[CodePage, _Spelling]]:
    """The likelier first."""
    western = _any_of(
        _latin("äöüßé"),
        _latin(
            "àâçéèêëîïôœùûüÿ",
            f"è(?![^aeiouy]{{1,3}}u?e|s$)|^è(?!re|ve|me)|œ(?![uiln])|ù.|{_NO_E_CIRCUMFLEX}|ê$|{_NOT_FRENCH}",
        ),
        _latin("àèéìíòóù", "[àèìòù]."),
        _latin("áéíóúüñ", f"ñ(?!{_VOWEL})"),
        _latin(
            "áàâãçéêíóôõúü", "â(?![mn])|ç[^aouãõáóúâô]|õ(?!e)|ã(?![oes]|$)|(?:[^lçhmrz]|[^e]l)ã$|à.|" + _NO_E_CIRCUMFLEX
        ),
        _latin("àçèéíïòóúü", "ç[^aouàòóús]|[èò][aeiouyíkv]|èn[aoi]|^è|è$|[àèéíòóú].*[àèéíòóú]"),
        _latin("æøåéü", "ø[aiuí](?!$)|[dpt]øe|oø|[aeiou]æ"),
        _latin("åäöéü"),
        _script("äöüß?|æøå|åäö"),
    )
    windows = CodePage(WESTERN, "Windows-1252 (Western)")
    central = CodePage("cp1250", "Windows-1250 (Central European)")
    baltic, iso = CodePage("cp1257", "Windows-1257 (Baltic)"), CodePage("iso8859_2", "ISO 8859-2 (Central European)")
    central_languages = (
        _latin("ąćęłńóśźż", f"^[ąęń]|[ćńśź]{_VOWEL}"),
        _latin("áčďéěíňóřšťúůýž", "(?<![vbtr])ý(?!$|ch|m)|^[ěůý]|ď[bcdfghjlmnprstvz]"),
        _latin("áäčďéíĺľňóôŕšťúýž", "(?<![vbtr])ý(?!$|ch|m)|^ý|ď[bcdfghjlmnprstvz]"),
        _latin("áéíóöőúüű"),
        _latin("čćđšž", "đ(?![aeiou]|$)|đur$"),
        _latin("ăâîşţ"),
    )
    hard = "[бвгджзклмнпрстфхцчшщ]"
    cyrillic = _script(
        f"(?![ьъы]|{hard}{{5}})(?!.*(?:[ьъй]{{2}}|[аеиоуыэюя][ьъы]|{hard}й|{hard}{{6}}))[а-яёіїєґўјљњћђџ]+"
    )
    accent = "[άέήίόύώΐΰ]"
    greek = _script(f"(?!.*ς.)(?!.*σ$)(?:[α-ωϊϋ]*{accent}[α-ωϊϋ]*|[α-ω]{{1,4}})")
    return [
        (windows, western),
        (CodePage("utf-8", "UTF-8 with damaged characters"), str.isalpha),
        *((central, language) for language in central_languages),
        (CodePage("cp1254", "Windows-1254 (Turkish)"), _latin("âçğıîöşûü", "^ğ|[^aeıioöuü]ğ|ğ[uü]r$")),
        (windows, _any_of(western, _latin("áæðéíóöøúýþ", "(?<![aáeéiíoóuúyýæörgf])ð|þ(?![aáeéiíoóuúyýæöjrv])"))),
        (baltic, _latin("ąčęėįšųūž")),
        (baltic, _latin("āčēģīķļņšūž")),
        (windows, _latin("äöõüšž")),
        *((iso, language) for language in central_languages),
        (CodePage("cp1251", "Windows-1251 (Cyrillic)"), cyrillic),
        (CodePage("cp1253", "Windows-1253 (Greek)"), _any_of(greek, _is_in_greek_capitals)),
        (CodePage("cp932", "Shift JIS (Japanese)"), _everyday("cp932", (0x8140, 0x8396), (0x889F, 0x9872))),
        (CodePage("gb18030", "GBK (simplified Chinese)"), _everyday("gb2312", (0xB0A1, 0xD7F9))),
        (CodePage("cp950", "Big5 (traditional Chinese)"), _everyday("cp950", (0xA440, 0xC67E))),
        (CodePage("cp949", "Windows-949 (Korean)"), _everyday("euc_kr", (0xB0A1, 0xC8FE))),
        (CodePage("mac_roman", "Mac Roman"), western),
        (CodePage("cp850", "DOS code page 850 (Western)"), western),
        (CodePage("cp866", "DOS code page 866 (Cyrillic)"), cyrillic),
        (CodePage("cp1255", "Windows-1255 (Hebrew)"), _script("(?!.*[ךםןףץ].)[א-ת]+")),
        (CodePage("cp1256", "Windows-1256 (Arabic)"), _script("(?!.*[ةى].)[ء-يپچژکگ]+")),
    ]


def guess(data: bytes) -> Guess:
    lines = islice((line[:_LONGEST_LINE] for line in data.splitlines() if not line.isascii()), _MOST_LINES)
    sample = b"\n".join(dict.fromkeys(lines))
    western, *others = _languages()
    words = _words(sample, WESTERN)
    if not (misfits := [word for word in words if not western[1](word)]):
        return Guess(western[0], "")
    shares: dict[CodePage, float] = {}
    for page, fits in others:
        if own := _words(sample, page.codec):
            share = sum(not fits(word) for word in own) / len(own)
            shares[page] = min(share, shares.get(page, 1))
    least = min(shares.values(), default=1)
    if least > _MOST_MISFITS or least >= len(misfits) / len(words):
        return Guess(western[0], misfits[0])
    best = _likeliest([page for page, share in shares.items() if share == least], sample)
    if best.codec == WESTERN and not least:
        return Guess(best, "")
    own = _words(sample, best.codec)
    return Guess(best, next((word for word in own if word not in words), own[0]))


def _words(sample: bytes, codec: str) -> list[str]:
    """Those that are not plain ASCII, without the signs around them."""
    signs = _SIGNS if codec in _LATIN else _WIDE_SIGNS if codec in _WIDE else _PUNCTUATION
    runs = dict.fromkeys(run for run in _WORD.findall(sample.decode(codec, "replace")) if not run.isascii())
    parts = (part for run in islice(runs, _MOST_WORDS) for part in signs.split(run[:60]))
    return [part for part in parts if not part.isascii()]


def _likeliest(pages: list[CodePage], sample: bytes) -> CodePage:
    """Among Latin alphabets their order decides. Other scripts differ enough for the frequencies of their letters."""
    if len(pages) == 1 or pages[0].codec in _LATIN:
        return pages[0]
    for page in pages:
        if (sign := _SELDOM_BY_CHANCE.get(page.codec)) and sign.search(" ".join(_words(sample, page.codec))):
            return page
    from charset_normalizer import from_bytes

    words = b" ".join(word for word in re.split(rb"[\x00-\x3f]+", sample) if not word.isascii())
    scripts = [page.codec for page in pages if page.codec not in _LATIN]
    # It wants 32 characters before it looks for a language.
    matches = from_bytes((words + b" ") * (1 + 200 // len(words)), cp_isolation=scripts)
    best = matches.best()
    return next((page for page in pages if best and best.coherence and page.codec == best.encoding), pages[0])
