"""The toolbar: the everyday commands, and the rules to solve by."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QSizePolicy, QToolBar, QToolButton, QWidget

from mpsp_gui.editor.commands.choices import choose_model
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.menus import Actions
from mpsp_gui.editor.settings import small_screen
from mpsp_gui.editor.theme import icon
from mpsp_gui.editor.widgets import lay_across, named, styled, tool_button
from mpsp_gui.roster.model import Model

_GROUPS = (
    ("open", "save", "import", "excel", "print"),
    ("undo", "redo"),
    ("leave", "pin"),
    ("someone_off", "swap", "issue"),
)
_KNOWN_BY_SIGHT = ("open", "save", "undo", "redo")
_MODELS = list(reversed(Model))
_RULES_TIP = (
    "What Solve allows for, besides the Rules tab.\n"
    "Preferences: keep duties in the shifts that were wished.\n"
    "Rest rule: no two different heavy duties in a row."
)
_Style = Qt.ToolButtonStyle


class Toolbar(QToolBar):
    def __init__(self, context: Context, actions: Actions) -> None:
        super().__init__("Toolbar", movable=False, iconSize=QSize(20, 20))
        self.setAccessibleName("Toolbar")
        self._document, self._fair_action = context.document, actions["fair"]
        self.toggleViewAction().setVisible(False)
        groups = _GROUPS[:2] if small_screen() else _GROUPS
        for group in groups:
            self.addActions([actions[key] for key in group])
            if group is not groups[-1]:
                self.addSeparator()
        self._wordless = [self.widgetForAction(actions[key]) for key in _KNOWN_BY_SIGHT]
        self.model = named(QComboBox(), "What to allow for", _RULES_TIP)
        self.model.addItems([model.label for model in _MODELS])
        self.model.setMinimumWidth(90)
        self.model.activated.connect(lambda at: choose_model(context, _MODELS[at]))
        self._fair_action.setCheckable(True)
        self.fair = named(QCheckBox("Fair"), "Fair", self._fair_action.toolTip())
        self.fair.clicked.connect(self._fair_action.trigger)
        # Not the action's own button, whose icon would be the menus' colour.
        self.solve = styled(named(QToolButton(), "Solve", actions["solve"].toolTip()), "primary")
        self.solve.setText("Solve")
        self.solve.setToolButtonStyle(_Style.ToolButtonTextBesideIcon)
        self.solve.clicked.connect(actions["solve"].trigger)
        context.background.busy_changed.connect(self.solve.setDisabled)
        self._replan = tool_button(actions["replan"])
        self._replan.setAutoRaise(True)
        right = QWidget()
        right.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._right = lay_across(right, None, self.model, self.fair, self._replan, self.solve, spacing=8)
        self.addWidget(right)
        self._labelled_width = 0
        self._draw_solve()
        context.document.changed.connect(self._follow_document)
        self._follow_document()

    def _follow_document(self) -> None:
        roster = self._document.roster
        self.model.setCurrentIndex(_MODELS.index(roster.model))
        self.fair.setChecked(roster.fair)
        self._fair_action.setChecked(roster.fair)

    def _draw_solve(self) -> None:
        self.solve.setIcon(icon("solve", QPalette.ColorRole.HighlightedText))

    def _label(self, labelled: bool) -> None:
        style = _Style.ToolButtonTextBesideIcon if labelled else _Style.ToolButtonIconOnly
        self.setToolButtonStyle(style)
        self._replan.setToolButtonStyle(style)
        for each in self._wordless:
            assert isinstance(each, QToolButton)
            each.setToolButtonStyle(_Style.ToolButtonIconOnly)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the buttons drop their words, so that Solve stays in view."""
        if not self._labelled_width:
            self._label(True)
            buttons = filter(None, map(self.widgetForAction, self.actions()[:-1]))
            widths = [each.sizeHint().width() + 2 for each in buttons]
            self._labelled_width = sum(widths) + self._right.sizeHint().width() + 12
        self._label(self.width() >= self._labelled_width)
        super().resizeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "solve"):
            self._draw_solve()
        super().changeEvent(event)
