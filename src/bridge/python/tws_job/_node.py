"""The Node child that runs the job. Each Python process keeps one, and it ends when that process does."""

import json
import os
import subprocess
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib import resources
from itertools import islice
from typing import Any

from pyspark import TaskContext

# Carries out a state call: [variable, method, *arguments].
Perform = Callable[[list[Any]], Any]

ROWS_A_MESSAGE = 2000
ENCODING_SETTING = "spark.sql.streaming.stateStore.encodingFormat"

to_json = json.JSONEncoder(separators=(",", ":"), check_circular=False, allow_nan=False).encode


class JobError(RuntimeError):
    """The job threw, or its Node process could not run. The text has the JavaScript stack."""


def _no_state(operation: list[Any]) -> None:
    raise JobError(f"Unexpected state call {operation!r}.")


class Node:
    """Speaks lines of JSON over pipes of its own, which leaves standard output to the job."""

    def __init__(self, command: str) -> None:
        (its_input, requests), (replies, its_output), (watched, lifeline) = os.pipe(), os.pipe(), os.pipe()
        its_ends = (its_input, its_output, watched)
        self._requests = os.fdopen(requests, "wb")
        self._replies = os.fdopen(replies, "rb")
        # Never written to. However this process ends, the pipe closes, and Node takes that as its cue.
        self._lifeline = os.fdopen(lifeline, "wb")
        self._is_busy = False
        self.command = command
        with resources.as_file(resources.files(__package__) / "job.mjs") as script:
            try:
                self._process = subprocess.Popen(
                    [command, "--enable-source-maps", str(script), *map(str, its_ends)],
                    stdin=subprocess.DEVNULL,
                    stdout=2,
                    pass_fds=its_ends,
                )
            except OSError as error:
                self._close_pipes()
                raise JobError(
                    f"Node could not be started as {command!r} ({error.strerror}). Install Node 20 or later "
                    "on the driver and on every executor, or give its path: apply(frame, node=...)."
                ) from None
            finally:
                for end in its_ends:
                    os.close(end)
            self.job: dict[str, Any] = self._exchange("", _no_state)

    @property
    def is_ready(self) -> bool:
        """False if it has died, or if a cancelled task has left it in the middle of a call."""
        return not self._is_busy and self._process.poll() is None

    def call(self, *message: Any, perform: Perform = _no_state) -> Any:
        return self._exchange(to_json(message) + "\n", perform)

    def send_rows(self, rows: Iterable[str]) -> str:
        """Sends all but the last few rows, and returns those as a JSON array. Each row is JSON already."""
        rest = iter(rows)
        while len(part := list(islice(rest, ROWS_A_MESSAGE))) == ROWS_A_MESSAGE:
            self.call_with_json("addRows", f"[{','.join(part)}]")
        return f"[{','.join(part)}]"

    def call_with_json(self, method: str, *arguments: str, perform: Perform = _no_state) -> Any:
        return self._exchange(f'["{method}",{",".join(arguments)}]\n', perform)

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self._close_pipes()

    def _close_pipes(self) -> None:
        for pipe in (self._requests, self._replies, self._lifeline):
            with suppress(BrokenPipeError):
                pipe.close()

    def _exchange(self, line: str, perform: Perform) -> Any:
        self._is_busy = True
        while True:
            # If Node has died, the read says so.
            with suppress(BrokenPipeError):
                self._requests.write(line.encode())
                self._requests.flush()
            reply = self._replies.readline()
            if not reply.endswith(b"\n"):
                raise self._ended()
            writes, kind, payload = json.loads(reply)
            if kind == "error":
                self.stop()
                raise JobError(payload)
            for operation in writes:
                perform(operation)
            if kind == "done":
                self._is_busy = False
                return payload
            line = to_json(perform(payload)) + "\n"

    def _ended(self) -> JobError:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(5)
        self.stop()
        code = self._process.returncode
        cause = f"was killed by signal {-code}" if code < 0 else f"exited with code {code}"
        return JobError(
            f"The job's Node process {cause}. What it printed is in this worker's standard error."
        )


_shared: Node | None = None


def shared_node(command: str) -> Node:
    """Spark reuses a Python worker for task after task, so Node starts once and stays warm."""
    global _shared
    if _shared and _shared.command == command and _shared.is_ready:
        return _shared
    if _shared:
        _shared.stop()
    _shared = Node(command)
    return _shared


def task_settings(settings: dict[str, Any]) -> dict[str, Any]:
    """The argument of Node's init. In a task, the checkpoint may have overruled the session's encoding."""
    context = TaskContext.get()

    def setting(name: str, default: str) -> str:
        return (context.getLocalProperty(name) if context else None) or default

    return settings | {
        "encoding": setting(ENCODING_SETTING, settings["encoding"]).lower(),
        "queryId": setting("sql.streaming.queryId", ""),
        "runId": setting("spark.jobGroup.id", ""),
        "batchId": int(setting("streaming.sql.batchId", "0")),
    }
