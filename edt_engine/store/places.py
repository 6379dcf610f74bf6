"""Folders in which a live project file is not safe."""

import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import Literal

Risk = Literal["network", "synced"]

_SYNCED = re.compile(
    r"OneDrive( ?- ?.+)?|Dropbox( \(.+\))?|Google ?Drive.*|My Drive|iCloud ?Drive|Mobile Documents"
    r"|CloudStorage|Nextcloud|ownCloud|Seafile|Nutstore.*|(我的)?坚果云|BaiduSyncdisk"
    r"|百度.*同步.*|WPS ?(Cloud.*|Drive|云盘|网盘)|微云同步.*",
    re.IGNORECASE,
)
_NETWORK_FILE_SYSTEMS = re.compile(
    r"nfs\d?|cifs|smb.*|afs|9p|davfs|ceph|fuse\.(sshfs|rclone|gvfsd-fuse|glusterfs)"
)
_DRIVE_REMOTE = 4


def risk_of(path: Path) -> Risk | None:
    """Locks are not reliable over a network, and syncing copies a file and its log at different times."""
    path = path.resolve()
    if _is_on_network(path):
        return "network"
    return "synced" if any(_SYNCED.fullmatch(part) for part in path.parent.parts) else None


def _is_on_network(path: Path) -> bool:
    if sys.platform == "win32":
        import ctypes

        return bool(ctypes.windll.kernel32.GetDriveTypeW(path.anchor) == _DRIVE_REMOTE)
    with suppress(OSError):
        return is_network_mount(path, Path("/proc/mounts").read_text(encoding="utf-8", errors="replace"))
    return False


def is_network_mount(path: Path, mounts: str) -> bool:
    """`mounts` is a table as in /proc/mounts."""
    kinds = {
        Path(row[1].replace("\\040", " ")): row[2]
        for row in map(str.split, mounts.splitlines())
        if len(row) > 2
    }
    kind = next((kinds[folder] for folder in path.parents if folder in kinds), "")
    return bool(_NETWORK_FILE_SYSTEMS.fullmatch(kind))
