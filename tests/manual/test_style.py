"""The parts of docs/contributing.md that a program can check."""

import ast
import inspect
import re
from collections import Counter

import pytest
from numpydoc.docscrape import NumpyDocString
from support import ROOT

import ergowidgets as ew

SOURCES = sorted((ROOT / "ergowidgets").rglob("*.py"))
TEXTS = [*SOURCES, ROOT / "README.md", *(ROOT / "docs").glob("*.md"), *(ROOT / "examples").glob("*.ipynb")]
NOT_THE_FIELDS_WORDS = re.compile(
    r"\b(least elevation|mask angle|binds|fl(y|ies|ying|own|ights?)|laps?|mix(es|ing|ed)?(?=[ ,.]))\b(?! :)", re.I
)


def public_callables():
    for name in ew.__all__:
        thing = getattr(ew, name)
        if callable(thing):
            yield name, thing
        if inspect.isclass(thing):
            for owner in thing.__mro__:
                for member in vars(owner) if owner.__module__.startswith("ergowidgets") else ():
                    is_ours_to_name = not member.startswith("_") and member != "notify_change"
                    if is_ours_to_name and inspect.isroutine(getattr(thing, member)):
                        yield f"{name}.{member}", getattr(thing, member)


PUBLIC = dict(public_callables())


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_docstring_lists_every_parameter_and_has_an_example(name):
    thing = PUBLIC[name]
    docstring = NumpyDocString(inspect.getdoc(thing))
    assert any(line.startswith(">>>") for line in docstring["Examples"])
    if thing is ew.ErgodicityWarning:
        return
    signature = inspect.signature(thing)
    listed = [part.strip(" *") for entry in docstring["Parameters"] for part in entry.name.split(",")]
    assert sorted(listed) == sorted(set(signature.parameters) - {"self"})
    assert all(entry.desc for entry in docstring["Parameters"])
    if not inspect.isclass(thing) and signature.return_annotation != "None":
        assert docstring["Returns"]


def test_no_folder_holds_more_than_twenty_files():
    ((folder, count),) = Counter(path.parent for path in SOURCES).most_common(1)
    assert count <= 20, folder


def test_few_parameters_are_any():
    annotations = [
        ast.unparse(node.annotation)
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.arg) and node.annotation
    ]
    assert not any(re.search(r"=\s*Any\b", path.read_text(encoding="utf-8")) for path in SOURCES), "an alias of Any"
    assert sum(bool(re.search(r"\bAny\b", text)) for text in annotations) < 0.08 * len(annotations)


def test_the_fields_own_words_are_used():
    def prose(path):
        return re.sub(r"`[^`\n]*`|\bmixes\b(?=[:=])|\.mixes|def mixes", "", path.read_text(encoding="utf-8"))

    found = {(path.name, match[0]) for path in TEXTS for match in NOT_THE_FIELDS_WORDS.finditer(prose(path))}
    assert not {entry for entry in found if entry[0] != "contributing.md"}


def test_the_sections_that_the_code_cites_are_there():
    headings = re.findall(r"^#+ (.*)", (ROOT / "docs" / "method.md").read_text(encoding="utf-8"), re.M)
    code = " ".join(path.read_text(encoding="utf-8") for path in SOURCES)
    cited = set(re.findall(r'"([^"]+)"\s+in\s+docs/method.md', code))
    assert len(cited) > 10
    assert cited <= set(headings)
