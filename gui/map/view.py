"""The map panel: its tools, keys and menu, and its link with the document."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QMenu, QVBoxLayout, QWidget

from gui.document.document import Document, Selection
from gui.map import editing
from gui.map.canvas import Canvas
from gui.map.drawing.figure import write_png
from gui.map.drawing.legend import Legend
from gui.map.layout.picture import Picture, compared_picture, plan_picture
from gui.map.tool_bar import TOOLS, ToolBar
from gui.widgets.basics import Banner, tooltip
from gui.widgets.messages import show_error
from gui.widgets.theme import theme_of
from model.errors import InputError

ZOOM_STEP = 1.5
PAN_STEP, NUDGE_STEP = 60, 6  # pixels


class MapView(QWidget):
    menu_requested = Signal(QMenu)  # before the context menu opens, once the selection is set

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.colours: dict[str, int] = {}  # by name: a site keeps its colour from plan to plan
        self.canvas = Canvas(self._picture())
        self.bar = ToolBar(self.zoom_in, self.zoom_out, self.fit)
        self.tools = self.bar.tools
        self.advice = Banner()
        self._legend = _LegendStrip(self.canvas)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.bar)
        column.addWidget(self.canvas, 1)
        column.addWidget(self.advice)
        column.addWidget(self._legend)
        self.setFocusProxy(self.canvas)
        self._bind_keys()
        for action in self.tools.values():
            action.toggled.connect(self._tool_changed)
        self.canvas.clicked.connect(self._click)
        self.canvas.dropped.connect(self._move)
        self.canvas.menu_wanted.connect(self._open_menu)
        document.shown_changed.connect(self._refresh)
        document.selection_changed.connect(self._show_selection)
        document.opened.connect(self._start_afresh)
        self._refresh()
        self._show_selection()

    def fit(self) -> None:
        self.canvas.fit()

    def zoom_in(self) -> None:
        self.canvas.zoom(ZOOM_STEP)

    def zoom_out(self) -> None:
        self.canvas.zoom(1 / ZOOM_STEP)

    def save_png(self, path: Path) -> None:
        """Write the map as it is zoomed, with its legend, or raise `WriteError`."""
        write_png(Path(path), self.canvas.picture, None if self.canvas.following else self.canvas.frame)

    def _bind_keys(self) -> None:
        keys: dict[tuple[str, ...], Callable[[], object]] = {
            ("+", "="): self.zoom_in,
            ("-",): self.zoom_out,
            ("F", "0", "Home"): self.fit,
            ("Left",): partial(self._arrow, QPointF(-1, 0)),
            ("Right",): partial(self._arrow, QPointF(1, 0)),
            ("Up",): partial(self._arrow, QPointF(0, -1)),
            ("Down",): partial(self._arrow, QPointF(0, 1)),
            ("PgDown",): partial(self._step_selection, 1),
            ("PgUp",): partial(self._step_selection, -1),
            ("Return", "Enter"): self._enter,
        }
        for names, act in keys.items():
            action = QAction(self.canvas)
            action.setShortcuts([QKeySequence(name) for name in names])
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(lambda _=False, act=act: act())
            self.canvas.addAction(action)
        self.canvas.escaped.connect(self._escape)

    # Following the document

    def _picture(self) -> Picture:
        document = self._document
        if document.compared is not None:
            picture = compared_picture(*document.compared, document.project.labels, self.colours)
        else:
            picture = plan_picture(document.project, document.shown_plan, self.colours)
        self.colours |= picture.colour_by_name
        return picture

    def _refresh(self) -> None:
        canvas, before = self.canvas, self.canvas.picture.places
        canvas.cancel_drag()  # its row may be gone
        canvas.picture = self._picture()
        places = canvas.picture.places
        other_data = places.kind != before.kind or abs(len(places.known) - len(before.known)) > 1
        if canvas.following or other_data:
            canvas.fit()
        obstacle = self._obstacle()
        for name, action in self.tools.items():
            action.setChecked(action.isChecked() and not obstacle)
            action.setEnabled(not obstacle)
            action.setToolTip(tooltip(obstacle or TOOLS[name][1]))
        self._legend.refresh()
        canvas.redraw()

    def _start_afresh(self) -> None:
        self.colours = {}
        self._put_tool_down()
        self._refresh()
        self.fit()

    def _show_selection(self) -> None:
        self.canvas.selection = self._document.selection
        self.canvas.redraw()
        if (chosen := self._chosen_row()) is not None and not self.canvas.frame.rect.contains(chosen[2]):
            self.canvas.centre_on(chosen[2])

    def _chosen_row(self) -> tuple[str, int, QPointF] | None:
        """The table, index and pixel of the selected row, if there is just one and the map has it."""
        drawing = self.canvas.drawing
        rows = np.flatnonzero(np.append(drawing.chosen_sites, drawing.chosen_customers))
        pixels, sites = np.vstack([drawing.sites, drawing.customers])[rows], len(drawing.sites)
        if len(rows) != 1 or not np.isfinite(pixels).all():
            return None
        k = int(rows[0])
        return (
            ("sites", k, QPointF(*pixels[0])) if k < sites else ("customers", k - sites, QPointF(*pixels[0]))
        )

    # Selecting

    def _selection_at(self, pixel: QPointF) -> Selection:
        row = self.canvas.drawing.row_at(pixel)
        return Selection() if row is None else self._selection_of(*row)

    def _selection_of(self, table: str, index: int) -> Selection:
        return Selection(**{table: frozenset([getattr(self.canvas.picture.problem, table)[index].name])})

    def _click(self, pixel: QPointF, adding: bool) -> None:
        if self._tool in ("sites", "customers"):
            self._add(self._tool, pixel)
            return
        hit, old = self._selection_at(pixel), self._document.selection if adding else Selection()
        self._document.select(Selection(old.sites ^ hit.sites, old.customers ^ hit.customers))

    def _step_selection(self, step: int) -> None:
        """Through the sites, then the customers."""
        places, chosen = self.canvas.picture.places, self._chosen_row()
        rows = [
            (table, index)
            for table in ("sites", "customers")
            for index in np.flatnonzero(np.isfinite(getattr(places, table)[:, 0])).tolist()
            if table == "customers"
            or index not in places.unmarked
            or (chosen and chosen[:2] == (table, index))
        ]
        if rows:
            place = rows.index(chosen[:2]) + step if chosen else min(step, 0)
            self._document.select(self._selection_of(*rows[place % len(rows)]))

    def _open_menu(self, at: QPoint, by_mouse: bool) -> None:
        pixel, chosen = QPointF(at), self._document.selection
        if by_mouse:
            hit = self._selection_at(pixel)
            if not (hit.sites & chosen.sites or hit.customers & chosen.customers):
                self._document.select(hit)
        else:
            row = self._chosen_row()
            pixel = self.canvas.frame.rect.center() if row is None else row[2]
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.menu_requested.emit(menu)
        menu.addSeparator()
        for table in ("sites", "customers"):
            action = menu.addAction(f"{TOOLS[table][0]} here", partial(self._add, table, pixel))
            action.setEnabled(not self._obstacle())
        menu.addAction("Show everything", self.fit)
        menu.popup(self.canvas.mapToGlobal(pixel.toPoint()))

    # Editing

    @property
    def _tool(self) -> str | None:
        return next((name for name, action in self.tools.items() if action.isChecked()), None)

    def _obstacle(self) -> str:
        """Why rows cannot be placed on the map now, if they cannot."""
        if self._document.compared is not None:
            return "End the comparison to edit on the map."
        if self.canvas.picture.places.kind == "schematic":
            return "A schematic has no real places. Type coordinates in the tables."
        return ""

    def _tool_changed(self) -> None:
        tool = self._tool
        self.canvas.can_drag = tool == "move"
        cursors = {None: Qt.CursorShape.ArrowCursor, "move": Qt.CursorShape.SizeAllCursor}
        self.canvas.viewport().setCursor(cursors.get(tool, Qt.CursorShape.CrossCursor))
        self.advice.say(f"{TOOLS[tool][1]} Esc ends this." if tool else "")
        if tool:
            self.canvas.setFocus()

    def _put_tool_down(self) -> None:
        for action in self.tools.values():
            action.setChecked(False)

    def _escape(self) -> None:
        self.canvas.cancel_drag()
        if self._tool is None:
            self._document.select(Selection())
        self._put_tool_down()

    def _enter(self) -> None:
        if self._tool in ("sites", "customers"):
            self._add(self._tool, self.canvas.frame.rect.center())

    def _arrow(self, direction: QPointF) -> None:
        if self._tool == "move" and (row := self._chosen_row()) is not None:
            table, index, _ = row
            point = getattr(self.canvas.picture.places, table)[index : index + 1]
            self._move(table, index, QPointF(*self.canvas.frame.pixels(point)[0]) + direction * NUDGE_STEP)
        else:
            self.canvas.centre_on(self.canvas.frame.rect.center() + direction * PAN_STEP)

    def _add(self, table: str, pixel: QPointF) -> None:
        self.canvas.following = False  # or the map would jump under the mouse
        try:
            editing.add_row(self._document, table, self.canvas.frame, pixel)
        except InputError as error:
            show_error(self, str(error))

    def _move(self, table: str, index: int, pixel: QPointF) -> None:
        self.canvas.following = False
        editing.move_row(self._document, table, index, self.canvas.frame, pixel)
        self._document.select(self._selection_of(table, index))


class _LegendStrip(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas

    def refresh(self) -> None:
        legend = Legend(self._canvas.picture, self.width())
        self.setFixedHeight(round(legend.height))
        self.setAccessibleName("Legend: " + "; ".join(entry[1] for entry in legend.entries))
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()
        QTimer.singleShot(0, self, self.updateGeometry)  # a layout that is under way misses the new height

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme_of(self).background))
            Legend(self._canvas.picture, self.width()).paint(painter, QPointF(), theme_of(self))
