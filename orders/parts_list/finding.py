"""Looks for order codes in a list's cells, each text once and all of them within a budget."""

from django.utils.translation import gettext as _

from catalog.snapshot import Catalogue
from catalog.transfer.cells import Cell, FileError
from configurator.notation.codes import CodeError
from configurator.sizing import recognition
from configurator.sizing.recognition import Found

# Finding the nearest codes is the slow part, and a list with more bad rows is no list of codes.
MOST_SUGGESTED = 100
# In characters: three such cells in each of 2,000 rows, and ten times as much that is only glanced at.
_MOST_DECODED, _MOST_SCANNED = 200_000, 1_000_000


class Finder:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self._known: dict[str, Found | CodeError | None] = {}
        self._suggested: dict[str, CodeError] = {}
        self._decoded = self._scanned = 0

    def look_at(self, cell: Cell) -> Found | CodeError | None:
        """None if the cell is not about a guide at all."""
        if not isinstance(cell, str) or not cell:
            return None
        if cell not in self._known:
            self._known[cell] = self._recognise(" ".join(cell.split()))
        return self._known[cell]

    def _recognise(self, text: str) -> Found | CodeError | None:
        self._scanned += min(len(text), recognition.LONGEST_TEXT) + 5
        if promising := recognition.may_hold_a_code(text, self.catalogue):
            self._decoded += len(text) + 10
        if self._decoded > _MOST_DECODED or self._scanned > _MOST_SCANNED:
            raise FileError(
                _("The list has too much text to search for codes. Remove columns that hold none.")
            )
        if not (promising or recognition.is_about_a_guide(text, self.catalogue)):
            return None
        try:
            return recognition.recognise(text, self.catalogue, suggest=False)
        except CodeError as error:
            meant = error.nearest or recognition.is_about_a_guide(text, self.catalogue)
            return error.with_traceback(None) if meant else None

    def holds_a_code(self, cell: Cell) -> bool:
        return self.look_at(cell) is not None

    def is_code_among_words(self, line: str) -> bool:
        """With no figure beside it that could be a quantity."""
        found = self.look_at(line)
        return isinstance(found, Found) and not any(map(str.isdigit, "".join(found.left_aside)))

    def with_nearest(self, text: str, error: CodeError) -> CodeError:
        if text not in self._suggested and len(self._suggested) < MOST_SUGGESTED:
            try:
                recognition.recognise(text, self.catalogue)
            except CodeError as fuller:
                self._suggested[text] = fuller.with_traceback(None)
        return self._suggested.get(text, error)
