"""The operating system's refusals in the user's language; its own words are English."""

import errno

from radiojudge.texts import Message, message

_BY_ERRNO = {
    errno.ENOENT: "missing",
    errno.ENOTDIR: "not_a_folder",
    errno.EISDIR: "a_folder",
    errno.EEXIST: "exists",
    errno.ENOTEMPTY: "exists",
    # Python's `open` on Windows gives this for a file that Excel holds, too.
    errno.EACCES: "denied",
    errno.EPERM: "denied",
    errno.EBUSY: "held_open",
    errno.EROFS: "read_only",
    errno.ENOSPC: "disk_full",
    errno.EDQUOT: "disk_full",
    errno.EFBIG: "file_too_large",
    errno.ENAMETOOLONG: "long_name",
    errno.EINVAL: "bad_name",
    errno.EILSEQ: "bad_name",
    errno.EIO: "device",
}
# Windows' own numbers, where they say more than the errno that Python derives from them.
_BY_WINERROR = {
    19: "read_only",
    21: "device",
    32: "held_open",
    33: "held_open",
    39: "disk_full",
    206: "long_name",
    362: "in_the_cloud",
    1224: "held_open",
}


def cause_of(error: OSError) -> Message:
    """A phrase for the `{cause}` of another message."""
    winerror, number = getattr(error, "winerror", None) or 0, error.errno or 0
    if name := _BY_WINERROR.get(winerror) or _BY_ERRNO.get(number):
        return message(f"system.{name}")
    return message("system.other", number=winerror or errno.errorcode.get(number, type(error).__name__))
