"""Make a 300 dpi scan of a PDF."""

from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageFilter


def scan(original: Path, target: Path, worn: bool = False) -> Path:
    """With `worn`, each page is skewed by up to a degree, blurred and speckled."""
    random = np.random.default_rng(1)
    pages = []
    with pdfium.PdfDocument(original) as document:
        for page in document:
            image = page.render(scale=300 / 72, grayscale=True).to_pil().copy()
            if worn:
                image = image.rotate(random.uniform(-1, 1), Image.Resampling.BICUBIC, fillcolor=255)
                grey = np.array(image.filter(ImageFilter.GaussianBlur(0.7))) * 0.9 + 10
                image = Image.fromarray(
                    np.clip(grey + random.normal(0, 6, grey.shape), 0, 255).astype("uint8")
                )
            pages.append(image)
    pages[0].save(
        target, save_all=True, append_images=pages[1:], resolution=300, quality=60 if worn else 75
    )
    return target
