from cfd_core import Instance, evaluate
from cfd_core.report.learn.gantt import bars_figure, schedule_bars
from cfd_core.report.theme import job_colour
from tests.strategies import MARKUP_NAMES

THREE_JOBS = Instance([[1, 5], [1, 1], [5, 1]], "ABC", ["Cut", "Sew"], "hours")


def gantt_figure(schedule):
    return bars_figure(*schedule_bars(schedule), "Time")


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


def test_names_stay_text():
    count = len(MARKUP_NAMES)
    instance = Instance([[1] * count] * count, MARKUP_NAMES, MARKUP_NAMES)
    figure = gantt_figure(evaluate(instance, range(count)))
    (bars,) = figure.data
    texts = [*bars.text, *bars.hovertext, *figure.layout.yaxis.ticktext]
    assert not any("<" in text.replace("<br>", "") for text in texts)
    assert {"007", "&lt;b&gt;x&lt;/b&gt;"} <= set(texts)
    assert bars.hovertemplate is None
