"""A classroom: simulate a model, compare the classic ones, test the bands, or take a quiz."""

from acfui import links, shell
from acfui.views.lab import bands, gallery, quiz, simulate
from acfui.widgets import controls

VIEWS = {"simulate": simulate.draw, "gallery": gallery.draw, "bands": bands.draw, "quiz": quiz.draw}


def render() -> None:
    help = "The Lab has four parts. None of them needs any data."
    view = controls.segments(links.VIEW, "Part of the Lab", help, links.VIEWS, label_visibility="collapsed")
    VIEWS[view]()


shell.plain_page("Lab", render)
