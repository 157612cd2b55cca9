import io

import pytest
from django.core.exceptions import ValidationError
from PIL import Image, ImageCms, PngImagePlugin

from orders.admin.logos import LogoField
from tests.orders.support import upload

RED = (200, 0, 0)


def saved(image, kind, **options):
    image.save(buffer := io.BytesIO(), kind, **options)
    return buffer.getvalue()


def cleaned(content):
    return Image.open(io.BytesIO(LogoField().clean(upload("logo", content))))


def plain():
    return Image.new("RGB", (30, 10), RED)


def is_near(image, colour):
    return max(abs(a - b) for a, b in zip(image.getpixel((5, 5)), colour, strict=False)) <= 3


def cmyk_profile():
    """Of a made-up press: no ink is white, all four inks are black, and any other is L* 50 grey."""

    def fixed(*numbers):
        return b"".join(round(n * 65536).to_bytes(4, "big", signed=True) for n in numbers)

    ramp, grid = bytes(range(256)), bytes([255, 128, 128] + [128] * 42 + [0, 128, 128])
    table = (
        b"mft1"
        + bytes(4)
        + bytes([4, 3, 2, 0])
        + fixed(1, 0, 0, 0, 1, 0, 0, 0, 1)
        + ramp * 4
        + grid
        + ramp * 3
    )
    header = bytes(4) + b"\2\x10\0\0prtrCMYKLab " + bytes(12) + b"acsp" + bytes(28) + fixed(0.9642, 1, 0.8249)
    body = (
        header.ljust(124, b"\0")
        + (1).to_bytes(4)
        + b"A2B0"
        + (144).to_bytes(4)
        + len(table).to_bytes(4)
        + table
    )
    return (len(body) + 4).to_bytes(4) + body


def test_cmyk_is_converted_by_its_profile_which_is_then_dropped():
    cyan = Image.new("CMYK", (30, 10), (255, 0, 0, 0))
    logo = cleaned(saved(cyan, "JPEG", icc_profile=cmyk_profile()))
    assert is_near(logo, (119, 119, 119))  # L* 50 in sRGB
    assert "icc_profile" not in logo.info
    assert is_near(cleaned(saved(cyan, "JPEG")), (0, 255, 255))


@pytest.mark.parametrize(
    "content",
    [
        saved(plain(), "MPO", save_all=True, append_images=[plain()]),
        saved(plain(), "PNG", exif=b"Exif\0\0II*\0\xff\xff\xff\x7f"),
        saved(plain(), "PNG", exif=b"Exif\0\0no TIFF"),
        saved(plain(), "PNG", icc_profile=b"no profile"),
        saved(plain(), "PNG", icc_profile=ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()),
    ],
    ids=["camera", "exif points nowhere", "exif is none", "profile is none", "sRGB"],
)
def test_the_picture_is_taken_whatever_it_carries(content):
    assert is_near(cleaned(content), RED)


def with_much_text():
    (info := PngImagePlugin.PngInfo()).add_text("Comment", "a" * 2_000_000, zip=True)
    return saved(plain(), "PNG", pnginfo=info)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "Use a PNG or JPEG"),
        (saved(plain(), "GIF"), "Use a PNG or JPEG"),
        (saved(Image.new("1", (6000, 6000)), "PNG"), "25 megapixels"),
        (saved(plain(), "PNG")[:50], "damaged"),
        (with_much_text(), "hidden text"),
    ],
    ids=["svg", "gif", "huge", "cut", "text"],
)
def test_a_refusal_names_its_cause(content, cause):
    with pytest.raises(ValidationError, match=cause):
        cleaned(content)
