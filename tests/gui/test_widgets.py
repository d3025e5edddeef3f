from PySide6.QtWidgets import QWidget

from gui.widgets import appearance, theme
from gui.widgets.basics import Banner, menu_text


def test_a_chosen_theme_reaches_open_widgets(qtbot):
    qtbot.addWidget(widget := QWidget())
    appearance.use_theme("dark")
    qtbot.waitUntil(lambda: theme.theme_of(widget) is theme.DARK)
    appearance.use_theme("light")
    qtbot.waitUntil(lambda: theme.theme_of(widget) is theme.LIGHT)


def test_a_banner_shows_only_while_it_has_something_to_say(qtbot):
    qtbot.addWidget(banner := Banner())
    banner.say("<b>North</b> is full.", "bad")
    assert banner.isVisible()
    assert banner.grab().toImage().pixelColor(28, 3).name() == theme.LIGHT.bad_fill
    banner.say("")
    assert not banner.isVisible()


def test_menu_text_keeps_an_ampersand_and_cuts_a_long_name():
    assert menu_text("Smith & Sons") == "Smith && Sons"
    assert menu_text("x" * 100, longest=5) == "xxxx…"
