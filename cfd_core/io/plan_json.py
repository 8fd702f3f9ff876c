"""A plan as plain data, for the live panel and for scenario files."""

from dataclasses import asdict
from typing import Any, TypeVar

from cfd_core.errors import InputError
from cfd_core.model.checks import number_between
from cfd_core.model.locks import Locks
from cfd_core.model.plan import CHARTED, Order, Plan
from cfd_core.model.schedule import as_permutation
from cfd_core.solvers.cfd import WEIGHTS

Value = TypeVar("Value")
MOST_NOISE = 2.0
_KINDS = {dict: "an object", list: "a list", str: "text", bool: "true or false"}


def plan_to_json(plan: Plan) -> dict[str, Any]:
    named = [{"name": name, "sequence": order} for name, order in plan.named]
    return {**asdict(plan), "named": named}


def plan_from_json(document: Any, jobs: int) -> Plan:
    """Check and read a plan for an instance of so many jobs. What is missing takes its default."""
    given = {**plan_to_json(Plan()), "locks": {}, **of_type(document, dict, "The plan")}
    if given["charted"] not in CHARTED:
        raise InputError(f"“charted” is {given['charted']!r}. Use one of {', '.join(CHARTED)}.")
    ends = of_type(given["locks"], dict, "“locks”")
    locks = Locks(*(of_type(ends.get(end, []), list, f"“{end}”") for end in ("first", "last")))
    locks.apply(range(jobs))
    alpha, beta = _weight(given, "alpha"), _weight(given, "beta")
    deadline = given["deadline"]

    def order(key: str) -> Order | None:
        return None if given[key] is None else order_from_json(given[key], jobs)

    return Plan(
        alpha=alpha,
        beta=beta,
        linked=of_type(given["linked"], bool, "“linked”") and alpha == beta,
        follow_best=of_type(given["follow_best"], bool, "“follow_best”"),
        chosen=order("chosen"),
        compared=order("compared"),
        critical_path=of_type(given["critical_path"], bool, "“critical_path”"),
        charted=given["charted"],
        noise=number_between(given["noise"], "The noise", 0, MOST_NOISE),
        pinned=order("pinned"),
        pinned_beta=_weight(given, "pinned_beta"),
        deadline=None if deadline is None else number_between(deadline, "The deadline"),
        locks=locks,
        named=tuple(_named(entry, jobs) for entry in of_type(given["named"], list, "“named”")),
    )


def order_from_json(sequence: Any, jobs: int) -> Order:
    return tuple(as_permutation(of_type(sequence, list, "A sequence"), jobs).tolist())


def of_type(value: Any, kind: type[Value], what: str) -> Value:
    if not isinstance(value, kind):
        raise InputError(f"{what} must be {_KINDS[kind]}, not {repr(value)[:40]}.")
    return value


def _weight(given: dict[str, Any], key: str) -> float:
    if given[key] not in WEIGHTS:
        raise InputError(f"“{key}” is {given[key]!r}. Use 0 to 1, in steps of 0.1.")
    return float(given[key])


def _named(entry: Any, jobs: int) -> tuple[str, Order]:
    fields = of_type(entry, dict, "A named schedule")
    name = of_type(fields.get("name"), str, "A schedule's name")
    return name, order_from_json(fields.get("sequence"), jobs)
