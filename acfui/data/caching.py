"""Bounded caches, keyed on our own digests: Streamlit hashes only a sample of a large frame."""

from collections.abc import Callable
from contextlib import nullcontext
from threading import Lock
from typing import Any, Generic, TypeVar

import streamlit as st

from acfcore import SeriesError

T = TypeVar("T")


def _outcome(key: str, _compute: Callable[[], Any]) -> tuple[Any, str | None]:
    """A refusal is kept too, or a bad file would be parsed again at each control change."""
    try:
        return _compute(), None
    except SeriesError as error:
        return None, str(error)


# What comes from a visitor's own data stays in that visitor's session, and goes when it ends.
@st.cache_resource(max_entries=256, show_spinner=False)
def _public_results(key: str, _compute: Callable[[], Any]) -> tuple[Any, str | None]:
    return _outcome(key, _compute)


@st.cache_resource(max_entries=14, show_spinner=False, scope="session")
def _private_results(key: str, _compute: Callable[[], Any]) -> tuple[Any, str | None]:
    return _outcome(key, _compute)


@st.cache_resource(max_entries=1, show_spinner=False, scope="session")
def _parsed_file(key: str, _compute: Callable[[], Any]) -> tuple[Any, str | None]:
    return _outcome(key, _compute)


@st.cache_resource(max_entries=100, show_spinner=False)
def _hosted_files(key: str, _compute: Callable[[], Any]) -> tuple[Any, str | None]:
    return _outcome(key, _compute)


@st.cache_resource(max_entries=8, show_spinner=False)
def _reread_files(key: str, _compute: Callable[[], Any]) -> tuple[Any, str | None]:
    return _outcome(key, _compute)


_STORES = {
    "public": _public_results,
    "private": _private_results,
    "file": _parsed_file,
    "hosted": _hosted_files,
    "reread": _reread_files,
}


def cached(store: str, key: object, compute: Callable[[], T], progress: str | None = None) -> T:
    """Compute once for each `key`, whose repr must tell all inputs apart. Never change the result.

    `store` is a key of `_STORES`. `progress` is shown if the work takes over half a second.
    """
    with st.spinner(progress, show_time=True) if progress else nullcontext():
        result, refusal = _STORES[store](repr(key), compute)
    if refusal is not None:
        raise SeriesError(refusal)
    typed: T = result
    return typed


class Slow(Generic[T]):
    """A result that a page can do without at first. It is computed once, however many runs ask."""

    def __init__(self) -> None:
        self._outcome: tuple[T, str | None] | None = None
        self._lock = Lock()

    @property
    def is_ready(self) -> bool:
        return self._outcome is not None

    def result(self, compute: Callable[[], T], progress: str) -> T:
        if self._outcome is None:
            with st.spinner(progress, show_time=True), self._lock:
                self._outcome = self._outcome or _outcome("", compute)
        result, refusal = self._outcome
        if refusal is not None:
            raise SeriesError(refusal)
        return result


# Stores of their own, so that many quick results never push out a slow one.
@st.cache_resource(max_entries=64, show_spinner=False)
def _public_slow(key: str) -> Slow[Any]:
    return Slow()


@st.cache_resource(max_entries=4, show_spinner=False, scope="session")
def _private_slow(key: str) -> Slow[Any]:
    return Slow()


def slow(store: str, key: object) -> Slow[Any]:
    return (_private_slow if store == "private" else _public_slow)(repr(key))
