"""Saving the ward and the roster together. What is in doubt is never replaced."""

from pathlib import Path

from nchange._web.storage.roster_file import roster_output
from nchange._web.storage.ward_file import Output, ward_output
from nchange._web.work.document import Document
from nchange._web.work.file import stamp_of
from nchange.files._output import write_together


def save(document: Document) -> str:
    """Write what is unsaved, and say where. No file is replaced until all are on the disk."""
    ward_file, roster_file = document.ward_file, document.roster_file
    ward = roster = None
    if document.ward_is_unsaved or ward_file.stamp is None or ward_file.is_gone:
        ward = ward_output(document)
    can_be_read = document.tables.reading.ward is not None and document.unread is None
    if can_be_read and (document.roster_is_unsaved or roster_file.is_gone):
        roster = roster_output(document, ward.files if ward else {})
    outputs = [output for output in (ward, roster) if output]
    _write(outputs)
    if ward:
        ward_file.path, ward_file.saved = ward.path, document.tables.sheets
    if roster:
        roster_file.path, roster_file.saved = roster.path, document.as_saved
        roster_file.is_ours = roster.is_ours
    for file in (ward_file, roster_file):  # One workbook may hold both.
        if any(output.path == file.path for output in outputs):
            file.stamp = stamp_of(file.path)
    names = " and ".join(dict.fromkeys(output.path.name for output in outputs))
    sentences = [f"Saved {names}."] if outputs else []
    sentences += [output.remark for output in outputs if output.remark]
    if not can_be_read and document.roster_is_unsaved:
        sentences.append("The roster is kept here, and can be saved once the error is mended.")
    return " ".join(sentences) or "Everything is saved already."


def _write(outputs: list[Output]) -> None:
    files: dict[Path, bytes] = {}
    for output in outputs:
        files |= output.files
    for path in files:
        path.parent.mkdir(exist_ok=True)
    write_together(files)
