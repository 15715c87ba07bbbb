"""What the manual's build adds to MkDocs. Under `--strict`, a warning here fails the build."""

import html
import logging
import re
from pathlib import Path
from typing import Any

import griffe
from latex2mathml.converter import convert
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

_LOG = logging.getLogger("mkdocs.hooks")
_FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
_FETCHED = re.compile(r'<(?:script|img|link|iframe)\b[^>]*\b(?:src|href)="((?:https?:)?//[^"]*)')


class Examples(griffe.Extension):
    """Griffe draws `>>>` lines as code only under the plural heading."""

    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        if obj.docstring:
            obj.docstring.value = re.sub("^Example:$", "Examples:", obj.docstring.value, flags=re.MULTILINE)


def on_files(files: Files, config: MkDocsConfig) -> None:
    """Add the changelog, which lives beside the README."""
    text = Path(config.config_file_path).with_name("CHANGELOG.md").read_text(encoding="utf-8")
    files.append(File.generated(config, "changelog.md", content=text.replace("](docs/", "](")))


def on_page_content(content: str, page: Page, **_: Any) -> str:
    """Turn LaTeX into MathML, which browsers draw with no script and no network."""

    def mathml(match: re.Match[str]) -> str:
        formula = convert(html.unescape(match[2]), display="block" if match[1] == "div" else "inline")
        if "\\" in formula:
            _LOG.warning("%s: the formula %s has an unknown command", page.file.src_uri, match[2])
        return formula

    return _FORMULA.sub(mathml, content)


def on_post_page(output: str, page: Page, **_: Any) -> None:
    for address in _FETCHED.findall(output):
        _LOG.warning("%s would not open offline: it loads %s", page.file.src_uri, address)
