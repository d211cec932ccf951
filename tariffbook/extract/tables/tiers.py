"""Row labels that give a block of usage, or a range of dollars such as "$0 - $9,999.99"."""

import re
from decimal import Decimal

from tariffbook.extract.notation.money import DOLLARS, figure

# "$0 - $9,999.99" | "$25,000 and above" | "Over $500"
_TIER = re.compile(
    r"(?:(?:from )?(?P<low>\$ ?[\d,.]+) ?(?:[-–—]|to|through) ?(?P<high>\$? ?\d[\d,.]*)"
    r"|(?P<open>\$ ?[\d,.]+) ?(?:\+|(?:and|or|&) (?:above|over|more|up|greater|higher))"
    r"|(?P<word>over|above|more than|greater than|up to|under|less than"
    r"|below) (?P<bound>\$ ?[\d,.]+)"
    r"|(?P<top>\$ ?[\d,.]+) (?:and|or) (?:less|under|below))",
    re.I,
)
BLOCK = re.compile(r"(?i)(?:first|next|last|over|all|excess|additional|up to)\b")
"""How a step of a charge starts: "First 500 kWh", "Over 20", "All therms"."""
_CENT = Decimal("0.01")
_LONGEST = 80


def read_tier(text: str) -> tuple[Decimal | None, Decimal | None] | None:
    """The lowest and the highest amount in the range, both inclusive."""
    match = _TIER.search(text) if "$" in text and len(text) < _LONGEST else None
    if not match:
        return None

    def bound(name: str) -> Decimal | None:
        found = DOLLARS.match("$" + (match[name] or "").lstrip("$ "))
        return figure(found[1]) if found else None

    word = (match["word"] or "").lower()
    if (edge := bound("bound")) is None:
        return bound("low") if match["low"] else bound("open"), bound("high") or bound("top")
    if word == "up to":
        return None, edge
    return (None, edge - _CENT) if word in ("under", "less than", "below") else (edge + _CENT, None)
