"""The former name of `answer`."""

from mpsp_gui.studies.answer import Answer as Writeup
from mpsp_gui.studies.answer import Chart, Panel, Table, shown

__all__ = ["Chart", "Panel", "Table", "Writeup", "shown"]
