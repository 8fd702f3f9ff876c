"""Chart text that can be read from the back of a room."""

import plotly.graph_objects as go


def enlarge(figure: go.Figure, size: int) -> go.Figure:
    """Set every text's size, since Streamlit's chart theme gives each its own."""
    font = {"size": size}
    axis = {"tickfont": font, "title": {"font": font}}
    figure.update_xaxes(axis).update_yaxes(axis)
    return figure.update_layout(font=font, legend_font=font, hoverlabel_font=font)
