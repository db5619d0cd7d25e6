"""Clips for the browser."""

import re
from functools import lru_cache

from django.http import HttpRequest, HttpResponse

from radiojudge.audio.clipping import Clip, around_minute, cut
from radiojudge.portal.recordings.models import RecordingFile
from radiojudge.texts import InputError, message

# A receiver's sound ends at 3 kHz, and a judge may be on a slow line.
RATE = 8000


@lru_cache(maxsize=6)
def clip_at(keys: tuple[str, ...], position: float) -> Clip:
    """Kept for a while, since its sound, its picture and each channel are asked for apart."""
    files = {file.key: file for file in RecordingFile.objects.filter(key__in=keys)}
    try:
        return cut([files[key].part for key in keys], *around_minute(position), RATE)
    except OSError:
        raise InputError(message("recordings.file_gone")) from None


def seekable(request: HttpRequest, content: bytes, kind: str) -> HttpResponse:
    """A browser moves within a sound only if it may ask for a range of it."""
    asked = re.fullmatch(r"bytes=([0-9]{1,18})?-([0-9]{1,18})?", request.headers.get("Range", ""))
    headers, size = {"Accept-Ranges": "bytes"}, len(content)
    if not asked or not any(asked.groups()):
        return HttpResponse(content, kind, headers=headers)
    first = int(asked[1]) if asked[1] else max(size - int(asked[2]), 0)
    last = min(int(asked[2]), size - 1) if asked[1] and asked[2] else size - 1
    if first > last:
        return HttpResponse(status=416, headers={"Content-Range": f"bytes */{size}"})
    headers["Content-Range"] = f"bytes {first}-{last}/{size}"
    return HttpResponse(content[first : last + 1], kind, 206, headers=headers)
