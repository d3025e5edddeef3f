"""What the program remembers between runs, all of it in one folder of the user's."""

import os
from pathlib import Path

from platformdirs import user_data_path
from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtGui import QPageSize

PAPERS = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}
MOST_RECENT_FILES = 8


def data_folder() -> Path:
    """Holds the preferences, the recovery files and the log. It may not exist yet."""
    return Path(os.environ.get("FUZZYSITE_DATA") or user_data_path("FuzzySite", appauthor=False))


def store() -> QSettings:
    return QSettings(str(data_folder() / "preferences.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    return [Path(line) for line in str(store().value("recent", "")).split("\n") if line]


def set_recent_files(paths: list[Path]) -> None:
    store().setValue("recent", "\n".join(list(dict.fromkeys(map(str, paths)))[:MOST_RECENT_FILES]))


def last_folder() -> Path:
    """Where a file dialog starts."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folder = Path(str(store().value("folder", documents)))
    return folder if folder.is_dir() else Path.home()


def set_last_folder(folder: Path) -> None:
    store().setValue("folder", str(folder))
