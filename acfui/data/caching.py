"""Bounded caches, keyed on our own digests: Streamlit hashes only a sample of a large frame."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import lru_cache
from threading import Lock
from typing import Any, Generic, TypeVar

import streamlit as st

from acfcore import SeriesError

T = TypeVar("T")

# How many results each store keeps. Diagnoses are apart, so that many quick results never push one out.
FOR_ALL = {"public": 256, "public diagnoses": 64, "hosted": 100, "reread": 8}
# What comes from a visitor's own data stays in that visitor's session, and goes when it ends.
FOR_ONE = {"private": 14, "private diagnoses": 4, "file": 1}


class Slot(Generic[T]):
    """The place of one result. It is computed once, however many runs ask, and must never be changed."""

    def __init__(self) -> None:
        self._outcome: tuple[Any, str | None] | None = None
        self._lock = Lock()

    @property
    def is_ready(self) -> bool:
        return self._outcome is not None

    def result(self, compute: Callable[[], T], progress: str | None = None) -> T:
        """`progress` is shown if the work takes over half a second."""
        if self._outcome is None:
            with st.spinner(progress, show_time=True) if progress else nullcontext(), self._lock:
                self._outcome = self._outcome or _outcome(compute)
        result: T = self._outcome[0]
        if (refusal := self._outcome[1]) is not None:
            raise SeriesError(refusal)
        return result


def slot(store: str, key: object) -> Slot[Any]:
    """The repr of `key` must tell all inputs apart."""
    return (_store_for_one if store in FOR_ONE else _store_for_all)(store)(repr(key))


def cached(store: str, key: object, compute: Callable[[], T], progress: str | None = None) -> T:
    place: Slot[T] = slot(store, key)
    return place.result(compute, progress)


def _outcome(compute: Callable[[], Any]) -> tuple[Any, str | None]:
    """A refusal is kept too, or a bad file would be parsed again at each control change."""
    try:
        return compute(), None
    except SeriesError as error:
        return None, str(error)


@st.cache_resource(show_spinner=False)
def _store_for_all(store: str) -> Callable[[str], Slot[Any]]:
    return lru_cache(FOR_ALL[store])(lambda key: Slot())


@st.cache_resource(show_spinner=False, scope="session")
def _store_for_one(store: str) -> Callable[[str], Slot[Any]]:
    return lru_cache(FOR_ONE[store])(lambda key: Slot())
