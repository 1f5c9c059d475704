from streamlit.testing.v1 import AppTest

from acfui.widgets import controls


def cut_short():
    import streamlit as st

    from acfui import links, state
    from acfui.widgets import controls

    state.begin_run("")
    controls.checkbox(links.LOG, "Take logs", "Help.")
    if st.session_state.pop("is_first", False):
        st.rerun()
    controls.mark_sent()


def test_a_links_value_is_sent_again_after_a_run_that_was_cut_short(monkeypatch):
    monkeypatch.setattr(controls, "SECONDS_TO_MOUNT", 0)
    app = AppTest.from_function(cut_short)
    app.query_params["log"], app.session_state["is_first"] = "1", True
    assert app.run().checkbox[0].proto.set_value
    assert not app.run().checkbox[0].proto.set_value


def test_it_is_also_sent_while_the_widget_may_be_loading(monkeypatch):
    monkeypatch.setattr(controls, "SECONDS_TO_MOUNT", 600)
    app = AppTest.from_function(cut_short)
    app.query_params["log"], app.session_state["is_first"] = "1", True
    assert app.run().checkbox[0].proto.set_value
    assert app.run().checkbox[0].proto.set_value
