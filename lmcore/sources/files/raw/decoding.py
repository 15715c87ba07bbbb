"""Turn a text file's bytes into text."""

import codecs
import re

from lmcore.core.errors import InputError
from lmcore.sources.files.remarks import Remarks, quoted
from lmcore.sources.files.vocabulary import EASTERN_SPELLINGS, KNOWN_WORDS, fold

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = (
    *("cp1252", "cp1251", "gb18030", "cp932", "cp950", "cp949", "euc_jp"),
    *("cp1250", "cp1254", "koi8_r", "cp866", "mac_roman", "cp850"),
)
_SAMPLE_BYTES = 200_000
_PLAIN_FORMS = {
    "[\u00a0\u2007\u2009\u202f\u3000]": " ",
    "[\u2010\u2011\u2012\u2013\u2212\uff0d]": "-",
    "[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]": "",
    "[\u2018\u2019]": "'",
    "[\u201c\u201d]": '"',
    "[\u2028\u2029]": "\n",
    "[\ud800-\udfff]": "?",
}


def decode(content: bytes, encoding: str | None, remarks: Remarks) -> str:
    name = remarks.choices["encoding"] = encoding or _guess(content, remarks)
    try:
        if codecs.lookup(name).name in ("idna", "punycode"):  # For host names, and quadratic on a file.
            raise LookupError
        text = content.decode(name, errors="strict" if encoding else "replace")
    except UnicodeError:
        raise InputError(f"The file is not in the encoding {quoted(name)}. Name another, or none.") from None
    except (LookupError, ValueError):
        raise InputError(f"{quoted(name)} is not a known encoding. Try utf-8, cp1252, cp1251 or gbk.") from None
    head = text[:_SAMPLE_BYTES].rstrip("\0\x1a")
    if len(re.findall("[\0-\x08\x0e-\x19]", head)) > len(head) / 100:
        raise InputError("The file is neither text nor a workbook. Save the table as CSV or xlsx.")
    return text


def plain(text: str) -> str:
    """Give line ends, spaces, minus signs and digits their one usual form."""
    text = text.rstrip("\0\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        for pattern, form in _PLAIN_FORMS.items():
            text = re.sub(pattern, form, text)
        text = re.sub("[％，．／０-９：；]", lambda wide: chr(ord(wide[0]) - 0xFEE0), text)
    return text


def _guess(content: bytes, remarks: Remarks) -> str:
    for mark, name in _MARKS.items():
        if content.startswith(mark):
            return name
    head = content[:_SAMPLE_BYTES].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    if content.isascii():
        return "utf-8"
    try:
        content.decode()
    except UnicodeDecodeError as error:
        before = max(0, error.start - _SAMPLE_BYTES // 2)
        lines = content[before : before + _SAMPLE_BYTES].splitlines()
        sample = b"\n".join([line for line in lines if not line.isascii()][:100])
    else:
        return "utf-8"
    as_utf8 = sample.decode(errors="replace")
    if content.startswith(codecs.BOM_UTF8) or len(re.findall("[^\0-\x7f]", as_utf8)) > 10 * as_utf8.count("\ufffd"):
        return "utf-8"  # With a stray byte or two.
    return _code_page(sample, remarks)


def _code_page(sample: bytes, remarks: Remarks) -> str:
    """A header is too short for statistics, so first see which code page spells words that tables use."""
    texts = {name: sample.decode(name, errors="replace") for name in _CODE_PAGES}
    known = {name: _known_letters(text) - text.count("\ufffd") for name, text in texts.items()}
    best = max(known, key=known.__getitem__)
    if known[best] > 1:
        return best
    # Western text has an accent here and there, where other scripts have whole words beyond ASCII.
    if known["cp1252"] >= 0 and not re.search(rb"[\x80-\xff]{3}|[\x81-\x9f][\x80-\xff]", sample):
        name = "cp1252"
    else:
        from charset_normalizer import from_bytes

        match = from_bytes(sample, cp_isolation=list(_CODE_PAGES[:7])).best()
        name = match.encoding if match else "cp1252"
    remarks.note("encoding", f"The text was read as {name}. If names look wrong, set the option encoding.")
    return name


def _known_letters(text: str) -> int:
    words = set(re.findall(r"[^\W\d_]+", text[:20_000]))
    known = sum(len(word) for word in words if not word.isascii() and fold(word) in KNOWN_WORDS)
    return known + 2 * sum(word.lower() in EASTERN_SPELLINGS for word in words)
