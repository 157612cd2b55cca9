"""An uploaded logo, written anew as a small PNG in sRGB, since every document carries it."""

import io
from contextlib import suppress
from typing import IO, Any

from django import forms
from django.utils.translation import gettext_lazy as _
from PIL import Image, ImageCms, ImageFile, ImageOps, UnidentifiedImageError

LOGO_PX = (1200, 400)
NEARLY_WHITE = 235
LARGEST_LOGO_PIXELS = 25_000_000
_USE_ANOTHER = _("Use a PNG or JPEG of at most 25 megapixels.")
_DAMAGED = _("This picture is damaged.")
_SIGNATURES = (b"\x89PNG", b"\xff\xd8")


class LogoField(forms.FileField):
    """Its value is the PNG's content."""

    widget = forms.ClearableFileInput({"accept": "image/png,image/jpeg"})

    def clean(self, data: Any, initial: Any = None) -> bytes | None:
        upload = super().clean(data, initial)
        return _as_png(_read(upload)) if upload else None


def _read(upload: IO[bytes]) -> Image.Image:
    if not upload.read(4).startswith(_SIGNATURES):
        raise forms.ValidationError(_USE_ANOTHER)
    ImageFile.LOAD_TRUNCATED_IMAGES = False  # importing WeasyPrint turns it on, and half a logo would pass
    try:
        image = Image.open(upload, formats=["PNG", "JPEG"])  # which covers a camera's MPO
        if image.width * image.height > LARGEST_LOGO_PIXELS:
            raise Image.DecompressionBombError
        image.load()
    except Image.DecompressionBombError:
        raise forms.ValidationError(_USE_ANOTHER) from None
    except (OSError, ValueError, SyntaxError, UnidentifiedImageError) as error:
        if "MAX_TEXT" in str(error):
            too_much = _("This picture carries too much hidden text. Export it without metadata.")
            raise forms.ValidationError(too_much) from None
        raise forms.ValidationError(_DAMAGED) from None
    return image


def _as_png(image: Image.Image) -> bytes:
    with suppress(
        Exception
    ):  # damaged EXIF data fails in many ways, and the picture is then taken as it lies
        image = ImageOps.exif_transpose(image)
    image = _in_srgb(image)
    image.thumbnail(LOGO_PX)
    on_white = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("L")
    if not any(on_white.histogram()[:NEARLY_WHITE]):
        raise forms.ValidationError(_("This logo cannot be seen on white, where it will stand."))
    image.info.clear()  # the profile no longer applies
    image.save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


def _in_srgb(image: Image.Image) -> Image.Image:
    """By its own colour profile, where it has one that can be read."""
    profile = image.info.get("icc_profile")
    if image.mode.startswith("I"):  # 16 bits of grey, which converting would clip to white
        image = image.convert("I").point(lambda value: value / 256)
    plain = image.convert("RGBA")
    colours = image.convert({"CMYK": "CMYK", "L": "L", "LA": "L", "I": "L"}.get(image.mode, "RGB"))
    with suppress(OSError, ImageCms.PyCMSError):
        if profile and (
            converted := ImageCms.profileToProfile(
                colours, io.BytesIO(profile), ImageCms.createProfile("sRGB"), outputMode="RGB"
            )
        ):
            converted.putalpha(plain.getchannel("A"))
            return converted
    return plain
