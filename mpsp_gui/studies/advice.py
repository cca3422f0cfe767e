"""The former place of `advice.selected`."""

from mpsp_gui.advice.selected import Advice, advise_on_cell, advise_on_cover, advise_on_lost

__all__ = ["Advice", "advise_on_cell", "advise_on_cover", "advise_on_lost"]
