"""A classroom: simulate a model, slide a series, compare the classics, test the bands, or take a quiz."""

from contextlib import nullcontext

import streamlit as st

from acfui import links, shell
from acfui.views.lab import bands, gallery, quiz, simulate, sliding
from acfui.widgets import controls, projector

VIEWS = {
    "simulate": simulate.draw,
    "slide": sliding.draw,
    "gallery": gallery.draw,
    "bands": bands.draw,
    "quiz": quiz.draw,
}


def render() -> None:
    help = "The Lab has five parts. None of them needs any data."
    with st.sidebar if projector.is_showing() else nullcontext():
        view = controls.segments(
            links.VIEW, "Part of the Lab", help, links.VIEWS, label_visibility="collapsed"
        )
    VIEWS[view]()


shell.plain_page("Lab", render)
