"""Runs a script, passes on what it shows, and runs it again whenever one of its files is saved."""

import codecs
import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import TextIO

from ..output.text import one_line, printable
from .controls import Controls
from .messages import Ended, FileRead, FileWritten, FolderListed, FromRun, Halt, Parts, Printed
from .process import Job, RunProcess
from .state import State
from .watch import Watcher, stamp

_LOOK_S = 0.1
_LONGEST_ERROR = 10_000


class Supervisor:
    """`job` is one run of `script`, whose output also goes to `terminal`.

    A run that is told to end is killed after `patience_s`.
    """

    def __init__(self, job: Job, script: Path, terminal: TextIO, patience_s: float) -> None:
        self.state, self.controls = State(), Controls()
        self._job, self._script, self._terminal = job, script, terminal
        self._patience_s = patience_s
        self._interrupted = False

    @contextmanager
    def catching_ctrl_c(self) -> Iterator[None]:
        """The first Ctrl-C ends `run` once the script has tidied up, and the second at once."""
        numbers = signal.SIGINT, signal.SIGTERM
        before = {number: signal.signal(number, self._interrupt) for number in numbers}
        try:
            with suppress(KeyboardInterrupt):
                yield
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)

    def _interrupt(self, *_: object) -> None:
        if self._interrupted:
            raise KeyboardInterrupt
        self._interrupted = True

    def run(self) -> None:
        while not self._interrupted:
            with closing(RunProcess(self._job)) as process:
                run = _Run(process, self._script, self.state, self.controls, self._terminal)
                saved = None
                while not (saved or self._interrupted):
                    run.follow(_LOOK_S)
                    saved = run.watcher.saved()
                run.halt(Halt.INTERRUPT if self._interrupted else Halt.STOP, self._patience_s)
            if saved:
                print(f"{one_line(os.path.basename(saved))} changed; restarting.", flush=True)


class _Run:
    """Goes from the phase "starting" through "running" to "ended" or "failed"."""

    def __init__(
        self, process: RunProcess, script: Path, state: State, controls: Controls, terminal: TextIO
    ) -> None:
        self.watcher = Watcher()
        self._process, self._state, self._controls = process, state, controls
        self._script, self._terminal = script, terminal
        self._decode = codecs.getincrementaldecoder("utf-8")("replace").decode
        self._is_replaced = False
        self._folders = {os.path.abspath(script.parent)}
        self.watcher.add(os.path.abspath(script), stamp(str(script)))
        controls.connect(process.send)
        state.publish(output="", status={})
        self._enter("starting")

    @property
    def _is_over(self) -> bool:
        return self._phase in ("ended", "failed")

    def _enter(self, phase: str, error: str = "") -> None:
        self._phase = phase
        name = one_line(self._script.name)
        self._state.publish(run={"script": name, "phase": phase, "error": printable(error)})

    def follow(self, duration_s: float) -> None:
        """Passes on what the run sends during that time."""
        end = time.monotonic() + duration_s
        self._pass_on_until(end)
        time.sleep(max(0, end - time.monotonic()))

    def halt(self, how: Halt, patience_s: float) -> None:
        self._is_replaced = how is Halt.STOP
        self._process.send(how)
        self._pass_on_until(time.monotonic() + patience_s)

    def _pass_on_until(self, end: float) -> None:
        while not self._is_over and (left_s := end - time.monotonic()) > 0:
            try:
                message = self._process.receive(left_s)
            except EOFError:
                self._state.publish(shapes=[], frames=[])
                code = self._process.exit_code()
                message = Ended([], f"error: the simulator's process ended with the code {code}")
            if message:
                self._take(message)

    def _take(self, message: FromRun) -> None:
        if self._phase == "starting" and isinstance(message, Printed | Parts):
            self._enter("running")
        match message:
            case FileRead(path, as_read):
                self.watcher.add(path, as_read)
            case FileWritten(path):
                self.watcher.drop(path)
            case FolderListed(path):
                self._folders.add(path)
            case Printed(data):
                text = self._decode(data)
                self._state.add_output(printable(text))
                print(text, end="", file=self._terminal, flush=True)
            case Parts(values):
                if inputs := values.get("inputs"):
                    self._controls.buttons |= {each["pin"] for each in inputs["buttons"]}
                    self._controls.sliders |= {each["pin"] for each in inputs["sliders"]}
                self._state.publish(**values)
            case Ended(summary, error):
                self._end(summary, error)

    def _end(self, summary: list[str], error: str | None) -> None:
        if self._is_replaced:
            self._phase = "ended"  # Pages need not hear of that: the next run is about to start.
            return
        for line in summary:
            print(line, flush=True)
        if error:
            # Perhaps a module was missing, and is about to be made.
            for path in self._folders:
                self.watcher.add(path, stamp(path))
            print(error, file=sys.stderr, flush=True)
        self._enter("failed" if error else "ended", (error or "")[:_LONGEST_ERROR])
