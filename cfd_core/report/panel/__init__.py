"""Live panels: scripts that redraw during a drag, from results that Python sends ahead."""
