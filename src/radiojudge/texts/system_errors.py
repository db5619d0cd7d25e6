"""The system's errors in the user's language, since `strerror` is English."""

import errno

from radiojudge.texts import Message, message

_CAUSES = {
    errno.ENOENT: "no_such_file",
    errno.EACCES: "denied",
    errno.EPERM: "denied",
    errno.EBUSY: "in_use",
    errno.EEXIST: "name_taken",
    errno.ENOTEMPTY: "name_taken",
    errno.EISDIR: "is_folder",
    errno.ENOTDIR: "not_folder",
    errno.ENOSPC: "disk_full",
    errno.EROFS: "read_only",
    errno.ENAMETOOLONG: "long_name",
    errno.EINVAL: "bad_name",
    errno.EADDRINUSE: "port_taken",
    errno.EADDRNOTAVAIL: "no_such_address",
    errno.ECONNREFUSED: "no_answer",
    errno.ETIMEDOUT: "no_answer",
}
# Windows's own numbers say more than the errno that Python makes of them.
_WINDOWS_CAUSES = {32: "in_use", 33: "in_use", 206: "long_name"}


def cause_of(error: OSError) -> Message:
    """A phrase to put inside another message."""
    name = _WINDOWS_CAUSES.get(getattr(error, "winerror", 0)) or _CAUSES.get(error.errno or 0, "other")
    return message(f"common.system_{name}", number=error.errno or type(error).__name__)
