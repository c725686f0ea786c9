"""The light and the dark colours, and the style made of them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from ganttry.resources import FOLDER

SCHEMES = ("System", "Light", "Dark")

GROUP_COLOURS = (
    *("#77aadd", "#eedd88", "#44bb99", "#c3a6e0", "#f2b880", "#99ddff"),
    *("#bbcc33", "#f4b6c9", "#8f9be3", "#a8dcc0", "#cdb04f", "#5fb8cc"),
)
"""After Paul Tol's light scheme, which is safe for colour-blind eyes. Red is kept for trouble."""
BAR_TEXT, BAR_GREY = "#16202b", "#b4bdc9"
SCALE_COLOURS = ("#f08a6c", "#f7c36b", "#f3ecb0", "#b5dcea", "#7fb0dc")
"""From pressing to at ease."""
BAR_COLOURS = (*GROUP_COLOURS, *SCALE_COLOURS, "#d5dae1")
"""A bar's shade is an index into these. The last is for a bar that has no value."""
ICON_GREY = "#718094"
"""Legible on both themes."""


@dataclass(frozen=True)
class Theme:
    window: str
    base: str
    stripe: str
    line: str
    text: str
    muted: str
    faded_text: str
    accent: str
    on_accent: str
    tint: str
    off: str
    neutral: str
    good: str
    warning: str
    danger: str


LIGHT = Theme(
    window="#f3f5f8",
    base="#ffffff",
    stripe="#f8fafc",
    line="#d9dfe7",
    text="#1c2733",
    muted="#5f6d7e",
    faded_text="#6f7b8a",
    accent="#1f68c5",
    on_accent="#ffffff",
    tint="#dfebfb",
    off="#eceff4",
    neutral="#bcc5d0",
    good="#00806b",
    warning="#a86400",
    danger="#cc3311",
)
DARK = Theme(
    window="#22272f",
    base="#191d24",
    stripe="#1e232b",
    line="#39414d",
    text="#e3e8ef",
    muted="#9aa7b7",
    faded_text="#c3cbd6",
    accent="#6aabf7",
    on_accent="#0f1a28",
    tint="#263c58",
    off="#272d37",
    neutral="#7e8a99",
    good="#45c9ae",
    warning="#f0b34e",
    danger="#ff7557",
)

_STYLE = """
QToolBar {{ border: 0; spacing: 3px; padding: 4px 6px; background: {window}; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QToolBar#main {{ border-bottom: 1px solid {line}; }}
QToolBar::separator {{ background: {line}; width: 1px; margin: 5px 6px; }}
QToolBar QToolButton {{ border: 0; border-radius: 5px; padding: 4px 6px; }}
QToolBar QToolButton:hover {{ background: {line}; }}
QToolBar QToolButton:checked {{ background: {tint}; }}
QPushButton#primary, QToolBar QToolButton#primary {{ background: {accent}; color: {on_accent};
    border: 0; border-radius: 5px; padding: 5px 14px; font-weight: 600; }}
QPushButton#primary:disabled, QToolBar QToolButton#primary:disabled {{
    background: {line}; color: {muted}; }}
QPushButton#card {{ background: {base}; border: 1px solid {line}; border-radius: 8px; }}
QPushButton#card:hover, QPushButton#card:focus {{ border-color: {accent}; background: {tint}; }}
QToolBar > QLineEdit {{ border: 1px solid {line}; border-radius: 5px; padding: 3px 2px; }}
QToolBar > QLineEdit:focus {{ border-color: {accent}; }}
QMenu {{ background: {base}; border: 1px solid {neutral}; padding: 3px; }}
QMenu::item {{ padding: 4px 18px 4px 10px; }}
QMenu::icon, QMenu::indicator {{ left: 5px; }}
QMenu::item:selected {{ background: {tint}; }}
QMenu::separator {{ background: {line}; height: 1px; margin: 3px 6px; }}
QTabWidget::pane {{ border: 0; border-top: 1px solid {line}; }}
QTabBar::tab {{ padding: 8px 11px; color: {muted}; border-bottom: 2px solid transparent; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QSplitter::handle {{ background: {line}; }}
QHeaderView {{ background: {window}; }}
QHeaderView::section, QTableCornerButton::section {{ background: {window}; color: {muted};
    padding: 3px 8px; border: 0; border-right: 1px solid {line};
    border-bottom: 1px solid {line}; }}
QAbstractScrollArea::corner {{ background: {base}; border: 0; }}
QTableView {{ gridline-color: {line}; border: 0; }}
QTableView::item {{ padding: 0 4px; }}
QAbstractItemView#list {{ border: 0; outline: 0; }}
QTreeView#list::item {{ padding: 4px 6px; }}
QTreeView#list::item:selected {{ background: {tint}; color: {text}; }}
QProgressBar {{ border: 0; border-radius: 2px; background: {line}; max-height: 4px; }}
QProgressBar::chunk {{ border-radius: 2px; background: {accent}; }}
QScrollBar {{ background: {window}; border: 0; }}
QScrollBar:horizontal {{ height: 12px; }}
QScrollBar:vertical {{ width: 12px; }}
QScrollBar::handle {{ background: {neutral}; border-radius: 3px; margin: 3px; }}
QScrollBar::handle:horizontal {{ min-width: 30px; }}
QScrollBar::handle:vertical {{ min-height: 30px; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QToolTip {{ background: {base}; color: {text}; border: 1px solid {neutral}; padding: 5px; }}
QFrame#strip {{ background: {base}; border-bottom: 1px solid {line}; }}
QFrame#notice {{ border-top: 1px solid {line}; }}
QLabel[tone="muted"] {{ color: {muted}; }}
QLabel[tone="good"] {{ color: {good}; }}
QLabel[tone="warning"] {{ color: {warning}; }}
QLabel[tone="danger"] {{ color: {danger}; }}
"""

_current = LIGHT
_is_printing = ContextVar("is_printing", default=False)


def current() -> Theme:
    return LIGHT if _is_printing.get() else _current


@contextmanager
def on_white() -> Iterator[None]:
    """Paint in the light colours for a while, as paper needs. Other threads keep the theme."""
    token = _is_printing.set(True)
    try:
        yield
    finally:
        _is_printing.reset(token)


def apply(scheme: str) -> None:
    """Dress the whole application in one of the `SCHEMES`."""
    global _current
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if scheme == "Dark" or (scheme == "System" and system_is_dark) else LIGHT
    if not app.styleSheet():
        app.setStyle("Fusion")
    elif theme is _current:
        return
    _current = theme
    app.setPalette(_palette(theme))
    app.setStyleSheet(_STYLE.format_map(vars(theme)))


def colour(name: str, opacity: float = 1.0) -> QColor:
    made = QColor(name)
    made.setAlphaF(opacity)
    return made


@cache
def blend(name: str, other: str, share: float) -> str:
    """A colour with a share of another stirred in."""
    one, two = QColor(name), QColor(other)
    pairs = ((one.red(), two.red()), (one.green(), two.green()), (one.blue(), two.blue()))
    return "#" + "".join(f"{round(a + (b - a) * share):02x}" for a, b in pairs)


def line_colour(shade: int) -> str:
    """A group's colour for thin lines, which need a deeper one than bars on a light ground."""
    made = QColor(GROUP_COLOURS[shade])
    if current() is LIGHT:
        made.setHslF(made.hslHueF(), min(1, made.hslSaturationF() * 1.25), 0.34)
    return made.name()


@cache
def icon(name: str, ink: str = ICON_GREY) -> QIcon:
    """One of the bundled icons, drawn for ordinary and for dense screens."""
    return _drawn(name, ink, (18, 36, 72))


@cache
def logo() -> QIcon:
    """In the sizes that title bars, task bars and docks ask for."""
    return _drawn("ganttry", "", (16, 24, 32, 48, 64, 128, 256))


def _drawn(name: str, ink: str, sizes: Iterable[int]) -> QIcon:
    drawing = (FOLDER / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", ink.encode())
    made = QIcon()
    for size in sizes:
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            QSvgRenderer(QByteArray(drawing)).render(painter)
        made.addPixmap(pixmap)
    return made


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.window), QColor(theme.window))
    texts = (role.Text, role.WindowText, role.ButtonText, role.HighlightedText, role.ToolTipText)
    for name, roles in (
        (theme.base, (role.Base, role.ToolTipBase)),
        (theme.stripe, (role.AlternateBase,)),
        (theme.text, texts),
        (theme.muted, (role.PlaceholderText,)),
        (theme.tint, (role.Highlight,)),
        (theme.accent, (role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(name))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, colour(theme.muted, 0.6))
    return palette
