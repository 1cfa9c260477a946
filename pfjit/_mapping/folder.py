"""Saves a map's files in a folder, all or none, and replaces only those of an earlier map."""

import json
import os
import secrets
import shutil
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from pfjit._errors import InputError
from pfjit._files import check_destination

SETTINGS = "settings.json"
PICTURES = {
    "clusters": "map.png",
    "overlay": "overlay.png",
    "timeline": "timeline.png",
    "bursts": "bursts.png",
}
_ALWAYS = (SETTINGS, "map.png", "map.html", "map.gexf", "nodes.csv", "clusters.csv")
_NAMES = {*_ALWAYS, *PICTURES.values(), "bursts.csv"}


def check_folder(folder: Path, names: Iterable[str] = _ALWAYS) -> None:
    """Refuse a folder where a map cannot be saved, so that long work need not run first."""
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise InputError(f"cannot save a map in {folder}: {existing} is no folder; choose another")
    if not os.access(existing, os.W_OK):
        raise InputError(f"cannot save a map in {folder}: permission is denied; choose another")
    earlier = _earlier_files(folder)
    for name in names:
        if name in earlier:
            check_destination(folder / name)
        elif os.path.lexists(folder / name):
            raise InputError(
                f"{folder / name} is not of an earlier map, and would be lost; "
                "move it, or choose another folder"
            )


def write_folder(
    folder: Path, writers: Mapping[str, Callable[[Path], object]], settings: Mapping[str, Any]
) -> list[str]:
    """Write each file to a draft folder, then move them all. Return their names."""
    names = [*writers, SETTINGS]
    check_folder(folder, names)
    existing = next(path for path in (folder, *folder.absolute().parents) if path.is_dir())
    draft = existing / f".pfjit-{secrets.token_hex(6)}.tmp"
    draft.mkdir()
    try:
        for name, write in writers.items():
            write(draft / name)
        text = json.dumps({**settings, "files": names}, indent=2)
        (draft / SETTINGS).write_bytes(f"{text}\n".encode())
        if existing == folder:
            _exchange(draft, folder, names)
        else:
            folder.parent.mkdir(parents=True, exist_ok=True)
            draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return names


def _exchange(draft: Path, folder: Path, names: Iterable[str]) -> None:
    """Move the earlier map out and the new one in. If a move fails, undo those before it."""
    earlier = [name for name in _earlier_files(folder) if (folder / name).is_file()]
    moves = [(folder / name, draft / f"earlier-{name}") for name in earlier]
    moves += [(draft / name, folder / name) for name in names]
    done = []
    try:
        for source, target in moves:
            source.rename(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.rename(source)
        raise


def _earlier_files(folder: Path) -> list[str]:
    try:
        settings = json.loads((folder / SETTINGS).read_bytes())
        return sorted(_NAMES.intersection(settings["files"])) * (settings["program"] == "pfjit")
    except (OSError, ValueError, TypeError, KeyError):
        return []
