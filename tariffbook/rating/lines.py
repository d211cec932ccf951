"""Bill lines and their arithmetic."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from math import prod

from tariffbook.schema.bills import Billed, BillLine, Factor, Subtotal
from tariffbook.schema.stored import StoredRate, extend

Factors = tuple[tuple[str, Fraction], ...]
"""Fractions, so that a thirtieth stays exact until the line is rounded."""
_WIDE = Context(prec=60, rounding=ROUND_HALF_UP)


def to_cents(exact: Fraction) -> Decimal:
    """Half up, away from zero."""
    cents = int(abs(exact) * 100 + Fraction(1, 2))
    return Decimal(-cents if exact < 0 else cents).scaleb(-2, _WIDE)


def shown(exact: Fraction) -> Decimal:
    """A fraction in plain digits, to at most twelve decimals."""
    if exact.denominator == 1:
        return Decimal(exact.numerator)
    quotient = _WIDE.divide(exact.numerator, exact.denominator).quantize(
        Decimal("1e-12"), context=_WIDE
    )
    return quotient.normalize(_WIDE) + 0


def product(factors: Factors) -> Fraction:
    return prod((value for _, value in factors), start=Fraction(1))


def percent(value: Decimal | None) -> Fraction:
    return Fraction(value or 0) / 100


def make_line(
    billed: Billed,
    rate: StoredRate,
    quantity: Decimal,
    unit: str | None,
    factors: Factors,
    notes: Sequence[str] = (),
) -> BillLine:
    assert rate.amount is not None
    if rate.per > 1 or rate.kind == "percent":
        factors = (
            *factors,
            ("percent", Fraction(1, 100))
            if rate.kind == "percent"
            else (f"per_{rate.per}", Fraction(1, rate.per)),
        )
    multiplier = product(factors)
    return extend(
        billed,
        BillLine,
        element=rate.element,
        label=rate.label,
        charge=rate.charge,
        quantity=quantity,
        unit=unit,
        factors=tuple(Factor(name=name, value=shown(value)) for name, value in factors),
        multiplier=shown(multiplier),
        rate=rate.amount,
        amount=to_cents(Fraction(quantity) * multiplier * Fraction(rate.amount)),
        tariff=rate.tariff,
        page=rate.page,
        revision=rate.revision,
        section=rate.section,
        citation=rate.citation,
        rate_id=rate.id,
        notes=(*rate.cautions, *notes),
    )


def subtotals(lines: Sequence[BillLine]) -> tuple[Subtotal, ...]:
    sums: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    for line in lines:
        sums[line.carrier or "", line.month] += line.amount
    return tuple(
        Subtotal(carrier=carrier or None, month=month, amount=sums[carrier, month])
        for carrier, month in sorted(sums)
    )
