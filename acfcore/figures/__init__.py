"""Plotly figures. Panels are plain dictionaries, and `canvas.arrange` makes one figure of them."""
