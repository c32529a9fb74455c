"""Tells a deployment's own files from the user's, and finds the user's a safe name."""

import itertools
from collections.abc import Iterable
from posixpath import dirname, join, splitext

from sk6812.host import PASSWORD_FILE

from . import record
from .payload import LIBRARY_FOLDER, PROFILE_PATH, Payload, unedited_digests
from .record import Record
from .target import FOLDER, Entry, Files


def _is_generated(path: str) -> bool:
    """Whether deployments write only their own text there, and never a user's."""
    return path.startswith(LIBRARY_FOLDER) or path == PROFILE_PATH


def profile_joins_wifi(files: Files) -> bool:
    """Whether the profile that is on the board names a network, and so brought a password."""
    entry = files.inspect([PROFILE_PATH]).get(PROFILE_PATH)
    return entry is not None and entry.digest != FOLDER and b"'wifi': " in files.read(PROFILE_PATH)


class Ownership:
    """A file is ours if a deployment wrote it, it is unchanged, and its text came from elsewhere.

    `listed` is the board's record, and `found` what the drive holds. `had_wifi` tells whether the
    board's password came with its profile, and not by `--file`.
    """

    def __init__(
        self,
        listed: Record,
        version: int,
        found: dict[str, Entry],
        payload: Payload,
        had_wifi: bool,
    ) -> None:
        self._had_wifi = had_wifi
        self._listed, self._version, self._found, self._payload = listed, version, found, payload

    def may_claim(self, path: str, digest: str) -> bool:
        """Whether a file becomes ours by being written. Text from the drive has no other home."""
        return _is_generated(path) or digest not in self._payload.from_drive

    def is_ours(self, path: str) -> bool:
        if path not in self._found:
            return False
        digest = self._found[path].digest
        if digest in unedited_digests(path):
            return True
        if digest not in self._listed.get(path, ()) or not self.may_claim(path, digest):
            return False
        if self._version == record.VERSION or _is_generated(path):
            return True
        # An older record may list the user's only copy. It is believed where the text is the
        # project's own, and about a profile's password, of which a backup would do harm.
        return digest in self._payload.ready_made or (path == PASSWORD_FILE and self._had_wifi)

    def claims(self, wanted: dict[str, str]) -> Record:
        """What the record should say of the drive as it is. `wanted` has the payload's digests."""
        return {
            path: {entry.digest}
            for path, entry in self._found.items()
            if self.is_ours(path) or (_is_generated(path) and entry.digest == wanted.get(path))
        }


class BackupNames:
    """Gives each name once, and none that is on the drive or in `coming`.

    Letter case is ignored, as FAT ignores it.
    """

    def __init__(self, files: Files, coming: Iterable[str]) -> None:
        self._files = files
        self._taken = {path.casefold() for path in coming}

    def take(self, path: str) -> str:
        folder = dirname(path)
        self._taken |= {join(folder, name).casefold() for name in self._files.names_in(folder)}
        stem, suffix = splitext(path)
        names = (f"{stem}.backup{number}{suffix}" for number in itertools.count(1))
        name = next(name for name in names if name.casefold() not in self._taken)
        self._taken.add(name.casefold())
        return name
