"""Where the user corrects the layout and the ranges."""

import datetime as dt
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QDate, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QDateEdit, QFormLayout, QLineEdit, QWidget

from mpsp_gui.editor.widgets import button, lay_across
from mpsp_gui.files.layouts.choices import Layout, Structure, area_text, parse_area
from mpsp_gui.files.layouts.findings import Findings
from mpsp_gui.files.sheet import Area, Sheet

DATE_ORDERS = {None: "Find out", True: "Day first (31/12)", False: "Month first (12/31)"}


class StructurePanel(QWidget):
    changed = Signal()

    def __init__(self, sheets: Sequence[Sheet], selection: Callable[[], Area | None]) -> None:
        super().__init__()
        self._selection = selection
        self._sheet_names = [(), *((sheet.name,) for sheet in sheets if sheet.rows)]
        self.sheet = self._combo(["Find the rota", *(names[0] for names in self._sheet_names[1:] if names)])
        self.layout_choice = self._combo(["Find out", *(layout.label for layout in Layout)])
        self.date_order = self._combo(list(DATE_ORDERS.values()))
        self.ranges = {name: QLineEdit(placeholderText="As coloured") for name in ("Names", "Days", "Duties")}
        self.redate = QCheckBox("Starts on")
        self.first_day = QDateEdit(QDate.currentDate())
        self.first_day.setCalendarPopup(True)
        self.first_day.setDisplayFormat("ddd d MMM yyyy")
        self.first_day.setAccessibleName("First day")
        self.first_day.setKeyboardTracking(False)
        self.skip_hidden = QCheckBox("Leave out hidden rows and columns")
        self.skip_hidden.setEnabled(any(sheet.hidden_rows or sheet.hidden_columns for sheet in sheets))
        for box in (self.redate, self.skip_hidden):
            box.clicked.connect(self.changed)
        self.first_day.dateChanged.connect(self._date_changed)
        self._lay_out()

    def structure(self) -> Structure:
        """A UserError if a range cannot be read."""
        names, days, duties = (
            parse_area(text) if (text := each.text().strip()) else None for each in self.ranges.values()
        )
        date = self.first_day.date()
        return Structure(
            self._sheet_names[self.sheet.currentIndex()],
            [None, *Layout][self.layout_choice.currentIndex()],
            names,
            days,
            duties,
            list(DATE_ORDERS)[self.date_order.currentIndex()],
            dt.date(date.year(), date.month(), date.day()) if self.redate.isChecked() else None,
            self.skip_hidden.isChecked(),
        )

    def show_structure(self, structure: Structure) -> None:
        sheets = structure.sheets if structure.sheets in self._sheet_names else ()
        self.sheet.setCurrentIndex(self._sheet_names.index(sheets))
        self.layout_choice.setCurrentIndex([None, *Layout].index(structure.layout))
        self.date_order.setCurrentIndex(list(DATE_ORDERS).index(structure.day_first))
        areas = (structure.names, structure.days, structure.duties)
        for field, area in zip(self.ranges.values(), areas, strict=True):
            field.setText(area_text(area) if area else "")
        self.skip_hidden.setChecked(structure.skip_hidden)

    def show_findings(self, findings: Findings | None) -> None:
        found = findings and not self.layout_choice.currentIndex()
        self.layout_choice.setItemText(
            0, f"As found: {findings.layout.label.lower()}" if findings and found else "Find out"
        )
        self.first_day.setEnabled(self.redate.isChecked())
        if findings and not self.redate.isChecked() and (date := min(findings.days).date):
            self.first_day.setDate(QDate(date.year, date.month, date.day))

    def _combo(self, items: list[str]) -> QComboBox:
        combo = QComboBox(minimumContentsLength=24)
        combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        combo.addItems(items)
        combo.activated.connect(self.changed)
        return combo

    def _lay_out(self) -> None:
        left, right = QWidget(), QWidget()
        form = QFormLayout(left)
        for label, combo in (
            ("Sheet", self.sheet),
            ("Layout", self.layout_choice),
            ("Dates", self.date_order),
        ):
            combo.setAccessibleName(label)
            form.addRow(label, combo)
        form.addRow(self.redate, self.first_day)
        form = QFormLayout(right)
        for name, field in self.ranges.items():
            row = QWidget()
            take = button("Use selection", partial(self.take_selection, name))
            take.setToolTip(f"Select the {name.lower()} in the spreadsheet above, then press this.")
            take.setAccessibleName(f"Use the selection for the {name.lower()}")
            field.setAccessibleName(f"Range of the {name.lower()}")
            field.editingFinished.connect(partial(self._typed, field))
            lay_across(row, field, take)
            form.addRow(name, row)
        form.addRow(self.skip_hidden)
        across = lay_across(self, left, right, spacing=0)
        across.setStretch(0, 3)
        across.setStretch(1, 2)

    def take_selection(self, name: str) -> None:
        if area := self._selection():
            self.ranges[name].setText(area_text(area))
            self.changed.emit()

    def _date_changed(self) -> None:
        if self.redate.isChecked():
            self.changed.emit()

    def _typed(self, field: QLineEdit) -> None:
        if field.isModified():
            field.setModified(False)
            self.changed.emit()
