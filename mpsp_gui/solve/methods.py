import numpy as np
from mpsp_gui.solve.compact import settle_by_cells


class Methods:
    def __init__(self, menu, engine):
        self._menu = menu

    def least_losses(self):
        return np.zeros(self._menu.block_count)

    def settle(self, stage, near=None):
        if not stage.settled:
            settle_by_cells(stage)
