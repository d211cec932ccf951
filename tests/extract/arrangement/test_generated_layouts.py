"""Invented tariffs whose house sets tables abreast, or hangs its headings."""

import re
from decimal import Decimal

import pytest

import tariffbook
from tests.generator.generate import generate
from tests.generator.style import LAYOUTS_FROM, draw_style

_SEEDS = [
    seed
    for seed in range(LAYOUTS_FROM, LAYOUTS_FROM + 24)
    if (style := draw_style(seed)).utility and (style.abreast or style.hanging)
]


@pytest.mark.parametrize("seed", _SEEDS)
def test_every_price_has_the_words_of_its_rows(tmp_path, seed):
    generated = generate(seed)
    read = {
        (rate.amount, " ".join((*rate.context.headings, rate.label)).lower())
        for rate in tariffbook.read_filing(generated.write(tmp_path)).rates
    }
    for row in generated.key["prices"]:
        labels = [label for amount, label in read if amount == Decimal(row["amount"])]
        words = re.findall("[a-z]{4,}", row["row"].lower())
        assert any(all(word in label for word in words) for label in labels), row
