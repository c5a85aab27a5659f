"""Small copies of photos. Each is drawn afresh from the pixels, so nothing else in the upload is shown."""

from io import BytesIO

from records.errors import Refused
from records.files import blobs
from records.models import Attachment

# Twice the height at which a page shows it, for a phone's dense screen.
BOX = (480, 320)
FORMATS = ("JPEG", "PNG", "WEBP", "GIF")
MOST_PIXELS = 60_000_000


def thumbnail_of(photo: Attachment) -> bytes:
    """A JPEG, turned the way that the camera was held."""
    from PIL import Image, ImageOps

    with blobs.reaching("The stored files cannot be read"), blobs.open_stored(photo.sha256) as stored:
        content = BytesIO(stored.read())
    try:
        picture = Image.open(content, formats=FORMATS)
        picture.draft("RGB", BOX)
        if picture.width * picture.height > MOST_PIXELS:
            raise Refused(f"{photo} is too large to show. Download it instead.")
        upright = ImageOps.exif_transpose(picture).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise Refused(f"{photo} cannot be read as a picture. Download it instead.") from error
    upright.thumbnail(BOX)
    on_white = Image.new("RGB", upright.size, "white")
    on_white.paste(upright, mask=upright)
    on_white.save(small := BytesIO(), "JPEG", quality=80)
    return small.getvalue()
