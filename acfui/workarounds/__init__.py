"""All that leans on what Streamlit does not document.

Each piece has a test that fails when Streamlit changes, and a page still works without it.
"""
