"""Inputs that several test modules share."""

from hypothesis import strategies as st

EXAMPLE = [[2, 6, 8], [5, 9, 4], [9, 6, 4], [3, 3, 5], [4, 7, 1]]

MARKUP_NAMES = [
    "=1+1",
    "<b>x</b>",
    "</script>",
    "**x**",
    "%{x}",
    "![i](http://127.0.0.1:1/i.png)",
    "007",
]


@st.composite
def time_tables(draw, max_jobs=8, max_stages=5):
    """Lists of rows. Small tops make ties, and large ones reach each integer width."""
    jobs, stages = draw(st.integers(1, max_jobs)), draw(st.integers(1, max_stages))
    time = st.integers(0, draw(st.sampled_from([1, 3, 99, 10**5, 10**9])))
    row = st.lists(time, min_size=stages, max_size=stages)
    return draw(st.lists(row, min_size=jobs, max_size=jobs))
