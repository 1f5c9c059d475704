import streamlit as st


def draw(data):
    st.popover("Share")
    st.popover("Export")
