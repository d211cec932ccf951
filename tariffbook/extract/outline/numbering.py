"""Where a numbered paragraph goes among those that are open."""

from collections.abc import Sequence
from dataclasses import replace

from tariffbook.extract.notation.markers import Marker

Path = tuple[Marker, ...]


def descend(path: Path, marker: Marker, empty: bool) -> Path:
    """The open paragraphs once `marker` has come. `empty` says that the last holds nothing yet."""
    marker = _as_next_section(_as_roman(_as_typed_one(marker, path), path), path)
    if marker.absolute:
        kept = [
            each for each in path if each.absolute and marker.label.startswith(each.label + ".")
        ]
        return (*kept, marker)
    alike = [depth for depth, each in enumerate(path) if each.style == marker.style]
    restarts = marker.ordinal == 1 and not marker.continued
    # A table under "4. Multiplexing" may number its own rows from 1.
    if not alike or (restarts and empty and alike == [len(path) - 1]):
        return (*path, marker)
    follows = [depth for depth in alike if marker.ordinal - path[depth].ordinal == 1]
    return (*path[: (follows or alike)[-1]], marker)


def full_number(path: Sequence[Marker]) -> str | None:
    """Such as "6.1.2.E.1". Items with no numbered section above them have none."""
    anchors = [depth for depth, marker in enumerate(path) if marker.absolute]
    return ".".join(marker.label for marker in path[anchors[-1] :]) if anchors else None


def is_within(path: Path, outer: Path) -> bool:
    number, outer_number = ([marker.label for marker in each] for each in (path, outer))
    return number[: len(outer)] == outer_number


def _as_next_section(marker: Marker, path: Path) -> Marker:
    """After a bare "7." that was taken for a section, so is an "8." that is also in capitals."""
    if marker.style != "1." or not (path and path[0].bare and marker.title.isupper()):
        return marker
    in_list = any(each.style == "1." and marker.ordinal - each.ordinal == 1 for each in path)
    follows = marker.ordinal - path[0].ordinal == 1 and not in_list
    return replace(marker, style="section", bare=True) if follows else marker


def _as_typed_one(marker: Marker, path: Path) -> Marker:
    """Typists use a small L for the figure 1. It is a letter only after "k"."""
    if marker.label != "l" or any(each.label in ("k", "l") for each in path):
        return marker
    return replace(marker, label="1", style=marker.style.replace("a", "1"))


def _as_roman(marker: Marker, path: Path) -> Marker:
    """ "(i)" is a numeral unless it follows "(h)"; "(v)" is one only after "(iv)"."""
    if marker.absolute or marker.label.lower() not in ("i", "v", "x"):
        return marker
    roman = replace(marker, style=marker.style.replace("a", "i").replace("A", "I"))

    def follows(candidate: Marker) -> bool:
        steps = (candidate.ordinal - m.ordinal for m in path if m.style == candidate.style)
        return any(step in (0, 1) for step in steps)

    return roman if not follows(marker) and (follows(roman) or roman.ordinal == 1) else marker
