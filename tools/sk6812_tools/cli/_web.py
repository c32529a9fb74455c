"""`sk6812 run --web`: a script's runs, one after another, in a live view."""

import functools
import sys

from ..errors import ToolError
from ..web.messages import Ended, Parts
from ..web.process import Link
from ..web.reporter import Reporter
from ..web.server import serving
from ..web.supervisor import Supervisor
from ._script_run import Options, ScriptRun

# How long a run has to end by itself. A script that is interrupted gets a second to tidy up.
_PATIENCE_S = 2
_PATIENCE_WITH_GIF_S = 30


def serve(options: Options, port: int | None) -> None:
    """Returns after Ctrl-C."""
    supervisor = Supervisor(
        functools.partial(_run_once, options),
        options.script,
        terminal=getattr(sys.stdout, "unfiltered", sys.stdout),
        patience_s=_PATIENCE_WITH_GIF_S if options.gif else _PATIENCE_S,
    )
    with supervisor.catching_ctrl_c(), serving(port, supervisor.state, supervisor.controls) as url:
        print(f"Live view: {url}\nSaving the script restarts it. Ctrl-C stops.", flush=True)
        supervisor.run()


def _run_once(options: Options, link: Link) -> None:
    """Runs in a process of its own."""
    try:
        run = ScriptRun(options, in_terminal=False)
        for warning in run.warnings:
            print(f"warning: {warning}", file=sys.stderr)
        run.session.sim.clock.real_time = not options.fast
        reporter = Reporter(link, run.session, run.display, run.summary)
        run.run()
    except (ToolError, OSError) as error:
        link.send(Parts({"shapes": [], "frames": []}))
        link.send(Ended([], f"error: {error}"))
    else:
        reporter.finish()
        link.send(Ended(run.summary(), run.failure()))
