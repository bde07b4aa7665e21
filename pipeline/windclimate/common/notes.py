"""Sentences for the reader of a result. They are stored in English and translated when shown."""

from typing import Literal, NamedTuple

NOTABLE_CHANGE_MS = 0.5  # of V50: a doubt that moves it less is no warning


class Note(NamedTuple):
    kind: Literal["assumption", "warning", "info"]
    text: str


def say(template: str, **values: object) -> str:
    """Fill in a sentence that the report may have to translate. `template` must be a literal."""
    return template.format(**values)


def assumption(template: str, **values: object) -> Note:
    """Something that neither the file nor the catalog states as a fact."""
    return Note("assumption", template.format(**values))


def warning(template: str, **values: object) -> Note:
    """Something that needs the engineer's decision."""
    return Note("warning", template.format(**values))


def info(template: str, **values: object) -> Note:
    return Note("info", template.format(**values))
