import pytest

from cfd_core import Instance, evaluate
from cfd_core.model.shop import Shop
from cfd_core.report.gantt import MOST_LABELS, Bar, bars_figure, gantt_figure
from cfd_core.report.theme import job_colour
from tests.strategies import MARKUP_NAMES

THREE_JOBS = Instance([[1, 5], [1, 1], [5, 1]], "ABC", ["Cut", "Sew"], "hours")


def spans(figure):
    (bars,) = figure.data
    rows = figure.layout.yaxis.ticktext
    columns = zip(bars.text, bars.y, bars.base, bars.x, strict=True)
    return [(label, rows[row], start, start + length) for label, row, start, length in columns]


def test_each_operation_is_a_bar_in_its_jobs_colour():
    figure = gantt_figure(evaluate(THREE_JOBS, [1, 0, 2]))
    assert spans(figure) == [
        ("B", "Cut", 0, 1),
        ("B", "Sew", 1, 2),
        ("A", "Cut", 1, 2),
        ("A", "Sew", 2, 7),
        ("C", "Cut", 2, 7),
        ("C", "Sew", 7, 8),
    ]
    assert figure.data[0].marker.color[::2] == tuple(map(job_colour, (1, 0, 2)))
    assert figure.layout.xaxis.title.text == "Time (hours)"


def test_a_stage_has_a_row_for_each_unit_in_use():
    figure = gantt_figure(evaluate(THREE_JOBS, [0, 1, 2], Shop(capacity=(1, 3))))
    assert figure.layout.yaxis.ticktext == ("Cut", "Sew · 1", "Sew · 2")
    assert ("B", "Sew · 2", 2, 3) in spans(figure)


def test_blocked_time_follows_the_operation():
    figure = gantt_figure(evaluate(THREE_JOBS, [0, 1, 2], Shop(capacity=(1, 1), blocking=True)))
    assert [span for span in spans(figure) if not span[0]] == [("", "Cut", 2, 6)]


def test_names_stay_text():
    count = len(MARKUP_NAMES)
    instance = Instance([[1] * count] * count, MARKUP_NAMES, MARKUP_NAMES)
    figure = gantt_figure(evaluate(instance, range(count)))
    (bars,) = figure.data
    texts = [*bars.text, *bars.hovertext, *figure.layout.yaxis.ticktext]
    assert not any("<" in text.replace("<br>", "") for text in texts)
    assert {"007", "&lt;b&gt;x&lt;/b&gt;"} <= set(texts)
    assert bars.hovertemplate is None


def test_a_crowded_chart_has_no_labels():
    bars = [Bar(0, start, start + 1, "red", "x") for start in range(MOST_LABELS + 1)]
    assert bars_figure(["Row"], bars, "Time").data[0].text is None


@pytest.mark.parametrize(
    ("start", "end", "first", "last"),
    [
        (425, 1000, "07:00", "17:00"),
        (1380, 1515, "23:00", "01:30 +1"),
        (450, 450, "07:30", "07:35"),
    ],
)
def test_a_clock_axis_covers_the_bars(start, end, first, last):
    axis = bars_figure(["Room 1"], [Bar(0, start, end, "red")], "Time", clock=True).layout.xaxis
    assert (axis.ticktext[0], axis.ticktext[-1]) == (first, last)
