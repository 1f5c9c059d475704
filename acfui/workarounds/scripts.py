"""Scripts that rely on how Streamlit builds its page. The rest of a page works without them."""

import json
import uuid

import streamlit as st

# Plotly draws images in the browser, so the server needs no browser of its own.
# An image cannot carry the page's web font, so it is laid out in one that every system has.
SAVE_FIGURES = """<script data-click="%s">
document.querySelectorAll(".js-plotly-plot").forEach((plot, place, all) => {
  const options = %s;
  if (all.length > 1) options.filename += `-${place + 1}`;
  const font = {...plot.layout.font, family: "Arial, sans-serif"};
  const paper_bgcolor = getComputedStyle(plot.closest(".stApp")).backgroundColor;
  const layout = {...plot.layout, font, paper_bgcolor};
  const size = {width: Math.max(plot.clientWidth * 1.2, 800), height: plot.clientHeight};
  window.Plotly.downloadImage({data: plot.data, layout}, {...options, ...size});
});
</script>"""
# A table that was clicked takes the focus once more as the page changes, hence the delay.
TO_THE_TOP = """<script>setTimeout(() => {
  document.activeElement?.blur();
  document.querySelector("h1")?.scrollIntoView({block: "end"});
}, 500)</script>"""


def save_figures(kind: str, stem: str) -> None:
    options = json.dumps({"format": kind, "filename": stem, "scale": 3 if kind == "png" else 1})
    st.html(SAVE_FIGURES % (uuid.uuid4(), options), unsafe_allow_javascript=True)


def scroll_to_the_top() -> None:
    st.html(TO_THE_TOP, unsafe_allow_javascript=True)
