"""Faults of the system or of our own, in words that the catalogue has in each language."""

import errno

from calcnotes.diagnostics.model import Message, NoteError, error, say
from calcnotes.diagnostics.spans import whole_file

_REASONS = {
    errno.ENOSPC: "label.disk-full",
    errno.EDQUOT: "label.disk-full",
    errno.EROFS: "label.read-only",
    # Windows gives this one for a file that a viewer holds open too.
    errno.EACCES: "label.denied",
    errno.EPERM: "label.denied",
    errno.EBUSY: "label.denied",
    errno.EISDIR: "label.is-folder",
    errno.ENOTDIR: "label.not-folder",
    errno.EEXIST: "label.not-folder",
    errno.ENAMETOOLONG: "label.name-too-long",
    errno.ENOENT: "label.absent",
}


def reason_of(fault: OSError) -> Message | str:
    key = _REASONS.get(fault.errno or 0)
    return say(key) if key else fault.strerror or str(fault)


def unexpected(fault: Exception, note: str) -> NoteError:
    """For a fault that no stage has put in the user's words."""
    key = "limit.too-large" if isinstance(fault, RecursionError | MemoryError | OverflowError) else "file.internal"
    return error(key, whole_file(note), fault=repr(fault))
