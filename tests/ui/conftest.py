import pytest


@pytest.fixture(autouse=True)
def no_search_for_components(monkeypatch):
    """Each new AppTest would read the metadata of every installed package, which takes most of its time."""
    manager = "streamlit.components.v2.component_manager.BidiComponentManager"
    monkeypatch.setattr(f"{manager}.discover_and_register_components", lambda *_, **__: None, raising=False)
