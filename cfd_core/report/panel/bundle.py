"""Joining a panel's files into one script, since a component or an export has no files to fetch."""

import re
from functools import cache
from pathlib import Path

from plotly.offline import get_plotlyjs

FOLDER = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "(.+?)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)
_EXTRA_TRACE_TYPES = re.compile(r"(?<=\.register\(\[)(?:[\w$]+\(\),?){20,}(?=\]\))")


@cache
def script(panel: str) -> str:
    """`<panel>/panel.js` and all that it imports, in one scope. It defines `createPanel`."""
    sources: dict[Path, str] = {}

    def include(path: Path) -> None:
        if path not in sources:
            text = path.read_text(encoding="utf-8")
            for imported in _IMPORT.findall(text):
                include((path.parent / imported).resolve())
            sources[path] = _EXPORT.sub("", _IMPORT.sub("", text))

    include(FOLDER / panel / "panel.js")
    return "\n".join(sources.values())


@cache
def style(panel: str) -> str:
    sheets = [FOLDER / "shared" / "panel.css", *sorted((FOLDER / panel).glob("*.css"))]
    return "\n".join(sheet.read_text(encoding="utf-8") for sheet in sheets)


@cache
def markup(panel: str) -> str:
    return (FOLDER / panel / "panel.html").read_text(encoding="utf-8")


@cache
def plotly_script() -> str:
    """plotly.js under a name of our own, as Streamlit's charts may load another version.

    Panels use scatter traces only, and setting up maps and 3D would hold up the first chart. A
    release whose list of trace types is not found loads whole.
    """
    return (
        f"{_EXTRA_TRACE_TYPES.sub('', get_plotlyjs())}\n"
        'window.cfdPlotly ??= window.Plotly; window.dispatchEvent(new Event("cfd-plotly"));\n'
    )
