from streamlit.runtime import Runtime

from acfui.workarounds import server


def test_the_host_is_told_if_sessions_cannot_be_swept(monkeypatch, caplog):
    monkeypatch.setattr(Runtime, "instance", object)
    server.start_sweeping.__wrapped__()
    assert "An upload may stay in memory" in caplog.text
