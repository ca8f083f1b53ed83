"""The parts of a zipped workbook, and the links between them."""

import io
import posixpath
import zipfile
from xml.etree.ElementTree import Element

from defusedxml import ElementTree


class Archive:
    """Finds a part whatever the case and the slashes of its name, as Excel does."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._names = {name.replace("\\", "/").lower(): name for name in self._zip.namelist()}

    def read(self, name: str) -> bytes:
        """A part that is not there is empty."""
        found = self._names.get(name.lower())
        return self._zip.read(found) if found else b""

    def tree(self, name: str) -> Element:
        root: Element = ElementTree.fromstring(self.read(name).strip() or b"<none/>")
        return root

    def links(self, workbook_part: str) -> dict[str, str]:
        """The name of each part that the main part links to, by the link's id."""
        links = self.tree(f"xl/_rels/{workbook_part}.rels")
        targets = {link.get("Id", ""): link.get("Target", "") for link in links}
        return {key: _part_name(target) for key, target in targets.items()}


def _part_name(target: str) -> str:
    folder = "/" if target.startswith("xl/") else "/xl"
    return posixpath.normpath(posixpath.join(folder, target.replace("\\", "/"))).lstrip("/")
