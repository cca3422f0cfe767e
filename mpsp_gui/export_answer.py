"""Writes a study, a comparison or a list of remedies to a file, in the format of its ending."""

from pathlib import Path

from mpsp_gui.files.atomic import check_folder, write_atomically
from mpsp_gui.roster.errors import UserError
from mpsp_gui.studies.answer import Answer

KINDS = {"Excel workbook": ".xlsx", "PDF": ".pdf", "Picture": ".png"}


def check_path(path: Path) -> None:
    if path.suffix.lower() not in KINDS.values():
        raise UserError(f"{path.name}: these results can be written as .xlsx, .pdf or .png.")
    check_folder(path)


def export_answer(answer: Answer, path: Path) -> None:
    check_path(path)
    chart = None
    if answer.chart:
        from mpsp_gui.report.plots import chart_png

        chart = chart_png(answer.chart)
    if path.suffix.lower() == ".xlsx":
        from mpsp_gui.files.workbook.write_study import write_study

        write_study(answer, chart, path)
    else:
        from mpsp_gui.report.answer_pages import answer_pdf, answer_png

        render = answer_pdf if path.suffix.lower() == ".pdf" else answer_png
        write_atomically(path, render(answer, chart))
