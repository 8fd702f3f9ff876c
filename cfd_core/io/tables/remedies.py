"""How a message points to the control, keyword and flag that settle a doubt."""

import re

CONTROLS = {
    "index": "Instance",
    "sheet": "Sheet",
    "encoding": "Encoding",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "orientation": "Orientation",
    "header": "Header",
    "job_column": "Job names",
    "stage_columns": "Stages",
    "time_column": "Times",
    "due_column": "Due dates",
    "totals": "Totals",
    "unit": "Unit",
    "start": "Start",
    "day_first": "Day and month order",
}


def flag(keyword: str) -> str:
    """A list is given one item a flag, so its flag is singular."""
    return "--" + keyword.replace("columns", "column").replace("_", "-")


def setting(keyword: str) -> str:
    """Such as: “Unit” (unit=, --unit)."""
    return f"“{CONTROLS[keyword]}” ({keyword}=, {flag(keyword)})"


def for_dashboard(message: str) -> str:
    """The message with the controls' names alone."""
    return re.sub(r"(?<=”) \(\w+=, --[^()]*\)", "", message)
