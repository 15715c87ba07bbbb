"""Plotly figures of results. Nothing imports this package until a figure is drawn."""
