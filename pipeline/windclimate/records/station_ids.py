"""Which station a file is of, where the file itself does not say."""

import re
from pathlib import Path

from windclimate.records.tables.vocabulary import plain


def station_from_name(path: Path, known: dict[str, str]) -> str:
    """The longest known id that stands as whole words in the file's name, or else the name without its endings."""
    stem = re.sub(r"(\.[a-zA-Z]\w{0,6})+$", "", path.name).strip() or "station"
    name = plain(stem)
    words = [match.span() for match in re.finditer(r"[^\W\d_]+|\d+", name)]
    spans = [name[start:end] for at, (start, _) in enumerate(words) for _, end in words[at:]]
    return known.get(max((span for span in spans if span in known), key=len, default=""), stem)
