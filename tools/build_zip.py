"""Build the ZIP for "Install from ZIP" in the folder given. The same files always give the same bytes.

The QGIS plugin repository also wants the publisher's --email, --homepage, --repository and --tracker. They go into the ZIP's
metadata.txt, and the checkout's stays as it is.
"""

from __future__ import annotations

import argparse
import configparser
import re
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FILES = ("__init__.py", "metadata.txt", "LICENSE", "README.md")
FOLDERS = ("antislide_plugin", "processing_algorithms", "icons", "docs")
ADDRESS = r"https?://[^\s/]+\S*"
PUBLISHER = {"email": r"[^\s@]+@[^\s@]+\.[^\s@]+", "homepage": ADDRESS, "repository": ADDRESS, "tracker": ADDRESS}


def shipped() -> Iterator[Path]:
    """Relative to the root."""
    yield from map(Path, FILES)
    for file in sorted(file.relative_to(ROOT) for folder in FOLDERS for file in (ROOT / folder).rglob("*") if file.is_file()):
        if not any(part.startswith(".") or part == "__pycache__" for part in file.parts):
            yield file


def contents(file: Path, publisher: Mapping[str, str]) -> bytes:
    """[general] is the only section of the metadata, whose reader takes a single % for a reference."""
    lines = "".join(f"{key}={value.replace('%', '%%')}\n" for key, value in publisher.items())
    return (ROOT / file).read_bytes() + (lines.encode() if file == Path("metadata.txt") else b"")


def build(folder: Path, publisher: Mapping[str, str]) -> Path:
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"antislide.{metadata['general']['version']}.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for file in shipped():
            entry = zipfile.ZipInfo(f"antislide/{file.as_posix()}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, contents(file, publisher), zipfile.ZIP_DEFLATED)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    for key in PUBLISHER:
        parser.add_argument(f"--{key}", default="")
    given = vars(parser.parse_args())
    publisher = {key: given[key] for key in PUBLISHER if given[key]}
    faulty = [key.upper() for key, form in PUBLISHER.items() if not re.fullmatch(form, given[key])]
    if publisher and faulty:
        parser.error(f"to publish, give an email and three addresses that start with https://. Check {', '.join(faulty)}.")
    print(build(given["folder"], publisher))


if __name__ == "__main__":
    main()
