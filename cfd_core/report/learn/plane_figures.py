"""Orders as points, with one objective on each axis."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import plotly.graph_objects as go

from cfd_core.model.schedule import Schedule
from cfd_core.report import theme
from cfd_core.report.learn.phrases import order_of, pair
from cfd_core.report.words import MEASURE_LABELS, count, with_unit
from cfd_core.studies.learn.lesson import Lesson, point_of
from cfd_core.studies.learn.weighted_sums import out_of_reach, weighted_sum, winners

FRONT = {"color": theme.SEARCH_COLOUR, "size": 14, "symbol": "diamond"}
DISC = {"color": theme.CFD_COLOUR, "size": 24, "opacity": 0.45}
RING = {"color": theme.CURRENT_COLOUR, "size": 28, "symbol": "circle-open", "line": {"width": 4}}


def all_orders_figure(
    lesson: Lesson,
    ringed: Schedule,
    name: str,
    height: int,
    *,
    tried: Sequence[Schedule] = (),
    reveal: bool = True,
) -> go.Figure:
    """One order among those tried and, if revealed, among all. `customdata` is the sequence."""
    figure = _plane(lesson, lesson.orders, height)
    if reveal:
        _add_every_order(figure, lesson)
        _add_points(figure, lesson, lesson.front, "Front", FRONT)
    _add_points(figure, lesson, tried, "Tried", {"color": theme.CURRENT_COLOUR, "size": 8})
    _add_points(figure, lesson, [ringed], name, RING)
    return figure


def reached_figure(lesson: Lesson, current: Schedule, height: int) -> go.Figure:
    """Where the whole grid of weights lands, beside the front."""
    reached = list({point_of(result): result for result in lesson.sweep.values()}.values())
    figure = _plane(lesson, [*reached, *lesson.front], height)
    _add_points(figure, lesson, reached, "CFD", DISC)
    _add_points(figure, lesson, lesson.front, "Front", FRONT)
    _add_points(figure, lesson, [current], "Your α, β", {**RING, "size": 34})
    return figure


def ruler_figure(lesson: Lesson, weight: Fraction, height: int) -> go.Figure:
    """The front, and the line of equal weighted sums that touches it from below."""
    front = lesson.front
    figure = _plane(lesson, front, height)
    touched, missed = winners(front, weight), out_of_reach(front)
    reachable = [point for point in front if point not in missed]
    _add_every_order(figure, lesson)
    figure.update_traces(showlegend=False).update_layout(margin_r=50)
    figure.add_scatter(
        **_ruler(figure, weight, float(weighted_sum(touched[0], weight))),
        name="Ruler",
        mode="lines",
        line={"color": theme.CURRENT_COLOUR, "width": 4},
        hoverinfo="skip",
    )
    cross = {"color": theme.SIGNAL_COLOUR, "size": 18, "symbol": "x"}
    for points, name, marker in (
        (reachable, "Front", FRONT),
        (missed, "Never chosen", cross),
    ):
        labels = [f"  {pair(point)}" for point in points]
        _add_points(figure, lesson, points, name, marker)
        figure.data[-1].update(
            mode="markers+text", text=labels, textposition="top right", cliponaxis=False
        )
    _add_points(figure, lesson, touched, "Chosen", RING)
    return figure


def _plane(lesson: Lesson, shown: Sequence[Schedule], height: int) -> go.Figure:
    unit = lesson.instance.unit
    x_title, y_title = (
        with_unit(MEASURE_LABELS[name], unit) for name in ("makespan", "total_completion")
    )
    figure = theme.new_figure(x_title, y_title, height)
    columns = zip(*map(point_of, shown), strict=True)
    for axis, values in zip((figure.layout.xaxis, figure.layout.yaxis), columns, strict=True):
        low, high = min(values), max(values)
        margin = max(0.08 * (high - low), 1)
        axis.update(range=[low - margin, high + margin], showgrid=True, tickformat=",d")
        if high - low < 6:
            axis.dtick = 1
    return figure


def _add_every_order(figure: go.Figure, lesson: Lesson) -> None:
    one_a_point = [orders[0] for orders in lesson.by_point.values()]
    marker = {"color": theme.GREY, "size": 9 if len(one_a_point) < 500 else 5, "opacity": 0.6}
    _add_points(figure, lesson, one_a_point, "Every order", marker)


def _add_points(
    figure: go.Figure,
    lesson: Lesson,
    schedules: Sequence[Schedule],
    name: str,
    marker: dict[str, Any],
) -> None:
    figure.add_scatter(
        x=[schedule.makespan for schedule in schedules],
        y=[schedule.total_completion for schedule in schedules],
        customdata=[schedule.sequence for schedule in schedules],
        hovertext=[_hover(lesson, schedule) for schedule in schedules],
        hoverinfo="text",
        mode="markers",
        name=name,
        marker=marker,
        unselected={"marker": {"opacity": marker.get("opacity", 1)}},
    )


def _hover(lesson: Lesson, schedule: Schedule) -> str:
    others = len(lesson.by_point[point_of(schedule)]) - 1
    alike = f"<br>and {count(others, 'other order')}" if others else ""
    return f"{theme.plain(order_of(schedule))} {pair(schedule)}{alike}"


def _ruler(figure: go.Figure, weight: Fraction, level: float) -> dict[str, list[float]]:
    """The ends of the line `weight × x + (1 − weight) × y = level`, across the whole chart."""
    if weight == 1:
        return {"x": [level, level], "y": list(figure.layout.yaxis.range)}
    xs = list(figure.layout.xaxis.range)
    return {"x": xs, "y": [(level - weight * x) / (1 - weight) for x in xs]}
