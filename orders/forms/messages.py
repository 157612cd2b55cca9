"""Writing about a document, with files."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from configurator.notation.fields import refuse
from configurator.notation.text import Text
from orders.forms.base import Lines
from orders.services.conversation import BYTES_PER_MESSAGE, FILES_PER_MESSAGE, MB, File

_LIMITS = Text(
    "Up to {count} files, with {size} MB in all.", count=FILES_PER_MESSAGE, size=BYTES_PER_MESSAGE // MB
)


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class Files(forms.Field):
    """Of any kind, since they are only ever handed back as downloads."""

    widget = _SeveralFiles

    def __init__(self, label: Any) -> None:
        super().__init__(label=label, required=False, help_text=_LIMITS)  # type: ignore[arg-type]

    def clean(self, value: list[UploadedFile] | None) -> list[File]:
        uploads = value or []
        if len(uploads) > FILES_PER_MESSAGE or sum(file.size or 0 for file in uploads) > BYTES_PER_MESSAGE:
            raise refuse(Text("These files are too many or too large."))
        if empty := [_name_of(file) for file in uploads if not file.size]:
            raise refuse(Text("{name} is empty.", name=empty[0]))
        return [File(_name_of(file), file.read()) for file in uploads]


def _name_of(file: UploadedFile) -> str:
    """Django has dropped folders and unprintable characters. A long name keeps its ending."""
    name = file.name or ""
    return name if len(name) <= 150 else f"{name[:120]}…{name[-20:]}"


class WithFiles(forms.Form):
    """A browser never sends a file twice, so a form that comes back says so."""

    def full_clean(self) -> None:
        super().full_clean()
        if self.errors:
            self.require_files_again()

    def require_files_again(self) -> None:
        if "attachments" not in self.errors and self.cleaned_data["attachments"]:
            self.add_error("attachments", refuse(Text("Choose the files again.")))


class MessageForm(WithFiles):
    text = Lines(label=_("Message"), max_length=5000, required=False)
    attachments = Files(_("Files"))

    def clean(self) -> None:
        if not (self.errors or self.cleaned_data["text"] or self.cleaned_data["attachments"]):
            self.add_error("text", refuse(Text("Write a message, or choose a file.")))
