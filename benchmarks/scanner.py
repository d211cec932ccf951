"""Make a scan of a PDF."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageDraw, ImageFilter
from scipy import ndimage

DPI = 300
_SPECKS = 150
"""To a page, each up to a hundredth of an inch across."""
_FAX_BLACK = 160
"""A fax leans to black, to keep thin strokes."""
_COPIER_BLACK = {1: 185, -1: 130}
_SAG = 6
"""Pixels, at the middle of a line."""


@dataclass(frozen=True)
class Quality:
    dpi: int = DPI
    worn: bool = False
    """Skewed by up to a degree, blurred, grainy, speckled, and compressed harder."""
    one_bit: bool = False
    spread: int = 0
    """How a photocopier changes the strokes first: 1 thickens them, and -1 starves them."""


QUALITIES = {
    "clean": Quality(),
    "worn": Quality(worn=True),
    "fax": Quality(200, worn=True, one_bit=True),
    "office": Quality(150, worn=True),
    "dark-copy": Quality(300, worn=True, one_bit=True, spread=1),
    "light-copy": Quality(300, worn=True, one_bit=True, spread=-1),
    "coarse": Quality(110, worn=True),
    "coarse-fax": Quality(110, worn=True, one_bit=True),
}


def scan(original: Path, target: Path, quality: Quality, seed: int = 1) -> Path:
    """Grey pages are stored as JPEG."""
    random = np.random.default_rng(seed)
    with pdfium.PdfDocument(original) as document:
        drawn = (page.render(scale=DPI / 72, grayscale=True).to_pil().copy() for page in document)
        first, *rest = (degraded(image, quality, random) for image in drawn)
    options = {} if quality.one_bit else {"quality": 60 if quality.worn else 75}
    first.save(target, save_all=True, append_images=rest, resolution=quality.dpi, **options)
    return target


def degraded(image: Image.Image, quality: Quality, random: np.random.Generator) -> Image.Image:
    """A 300 dpi picture as a scanner would see it."""
    if quality.spread:
        image = _photocopied(image, quality.spread, random)
    if quality.worn:
        image = image.rotate(random.uniform(-1, 1), Image.Resampling.BICUBIC, fillcolor=255)
        pen = ImageDraw.Draw(image)
        for x, y, size in random.uniform(0, (*image.size, 3), (_SPECKS, 3)):
            pen.ellipse((x, y, x + size, y + size), fill=int(random.integers(120)))
        image = image.filter(ImageFilter.GaussianBlur(0.7))
    size = round(image.width * quality.dpi / DPI), round(image.height * quality.dpi / DPI)
    grey = np.array(image.resize(size, Image.Resampling.BOX), np.float32)
    if quality.worn:
        grey = grey * 0.9 + 10 + 6 * random.standard_normal(grey.shape, np.float32)
    if quality.one_bit:
        return Image.fromarray(grey >= _FAX_BLACK)
    return Image.fromarray(np.clip(grey, 0, 255).astype("uint8"))


def _photocopied(image: Image.Image, spread: int, random: np.random.Generator) -> Image.Image:
    """With ragged strokes, lines that sag a little, and the shadow of the paper's edge."""
    grey = np.array(image.filter(ImageFilter.GaussianBlur(1.2)), np.float32)
    grain = ndimage.gaussian_filter(random.standard_normal(grey.shape, np.float32), 1.2)
    paper = grey + 50 * grain > _COPIER_BLACK[spread]
    for x, sag in enumerate(np.sin(np.linspace(0, np.pi, image.width)) * _SAG):
        paper[:, x] = np.roll(paper[:, x], round(sag))
    paper[:, : random.integers(8, 30)] = False
    return Image.fromarray(paper).convert("L")
