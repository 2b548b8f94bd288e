"""Reads the logo and the photographs, and makes them upright and small enough to archive."""

import io
import warnings
from dataclasses import dataclass, field
from pathlib import Path

from PIL import Image, ImageOps

from provercal_host.certificate.options import CertificateOptions
from provercal_host.errors import Refusal
from provercal_host.files import read_bytes
from provercal_wire import signatures

_MOST_PHOTOS = 8
LARGEST_MB = 30
_MOST_MEGAPIXELS = 80
_PHOTO_PIXELS, _LOGO_PIXELS = 1400, 800  # on the longer side: over 400 dpi as printed
_FORMATS = ("JPEG", "PNG", "TIFF", "BMP", "GIF", "WEBP")


@dataclass
class Picture:
    """One picture, as the template refers to it."""

    file: str  # its name among the template's files
    caption: str
    fingerprint: str  # of the user's file, so that a correction can tell that it changed


@dataclass
class Pictures:
    """A certificate's pictures. `files` has their bytes, by their names."""

    logo: Picture | None = None
    photos: list[Picture] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)


def read_pictures(options: CertificateOptions) -> Pictures:
    if len(options.photos) > _MOST_PHOTOS:
        raise Refusal(f"--photo: a certificate takes at most {_MOST_PHOTOS} photographs")
    pictures = Pictures()

    def add(path: Path, file: str, caption: str, pixels: int) -> Picture:
        data = read_bytes(path, LARGEST_MB)
        pictures.files[file] = _shrunk(data, path, pixels, lossless=file.endswith(".png"))
        return Picture(file, caption, signatures.digest(data)[:8])

    if options.logo:
        pictures.logo = add(options.logo, "logo.png", "Logo", _LOGO_PIXELS)
    for number, photo in enumerate(options.photos, 1):
        pictures.photos.append(add(photo.path, f"{number}.jpg", photo.caption, _PHOTO_PIXELS))
    return pictures


def logo_png(data: bytes, path: Path) -> bytes:
    """Return a picture as a certificate prints it for a logo. A refusal names `path`."""
    if len(data) > LARGEST_MB * 10**6:
        raise Refusal(f"{path}: is larger than the limit of {LARGEST_MB} MB")
    return _shrunk(data, path, _LOGO_PIXELS, lossless=True)


def _shrunk(data: bytes, path: Path, pixels: int, lossless: bool) -> bytes:
    too_large = Refusal(f"{path}: has more than the limit of {_MOST_MEGAPIXELS} megapixels")
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(data), formats=_FORMATS) as opened,
        ):
            if opened.width * opened.height > _MOST_MEGAPIXELS * 10**6:
                raise too_large
            opened.draft("RGB", (pixels, pixels))  # a JPEG then decodes at a fraction of its size
            image = _on_white(ImageOps.exif_transpose(opened), pixels)
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise Refusal(f"{path}: cannot be read as a picture; save it as JPEG or PNG") from None
    written = io.BytesIO()
    image.save(written, "PNG" if lossless else "JPEG", quality=85)
    return written.getvalue()


def _on_white(image: Image.Image, pixels: int) -> Image.Image:
    """Copy an image onto white. The copy lacks the camera's metadata, such as its position."""
    if image.mode.startswith("I"):  # 16-bit grey would be clipped to white
        image = image.convert("I").point(lambda level: level / 257)
    image = image.convert("RGBA")
    image.thumbnail((pixels, pixels), Image.Resampling.LANCZOS)
    white = Image.new("RGB", image.size, "white")
    white.paste(image, mask=image)
    return white
