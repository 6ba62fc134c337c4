"""The Node child that runs the job. Each Python process keeps one, and it ends when that process does."""

import json
import os
import re
import resource
import subprocess
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib import resources
from itertools import islice
from typing import Any

from pyspark import TaskContext

from ._versions import LEAST_NODE

# Carries out a state call: [variable, method, *arguments].
Perform = Callable[[list[Any]], Any]

ROWS_A_MESSAGE = 2000
ENCODING_SETTING = "spark.sql.streaming.stateStore.encodingFormat"

_OUT_OF_MEMORY = re.compile("allocation failed|out of memory|ENOMEM", re.IGNORECASE)

to_json = json.JSONEncoder(separators=(",", ":"), check_circular=False, allow_nan=False).encode


class JobError(RuntimeError):
    """The job threw, or its Node process could not run. The text has the JavaScript stack."""


def _no_state(operation: list[Any]) -> None:
    raise JobError(f"Unexpected state call {operation!r}.")


class Node:
    """Speaks lines of JSON over pipes of its own, which leaves standard output to the job."""

    def __init__(self, command: str) -> None:
        _check_version(command)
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
                    # Each arena of glibc's reserves 64 MB of addresses, which count against the cap.
                    env={"MALLOC_ARENA_MAX": "1", **os.environ} if _memory_cap() else None,
                )
            except OSError as error:
                self._close_pipes()
                raise _not_started(command, error) from None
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
        # Node ends by itself once its pipes are closed, and so the job's exit listeners run.
        self._close_pipes()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(2)
        self._process.kill()
        self._process.wait()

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
                raise JobError(payload + (_cap_advice() if _OUT_OF_MEMORY.search(payload) else ""))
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
            + _cap_advice()
        )


def _check_version(command: str) -> None:
    """Asked apart, since an old Node may not even parse the bundle."""
    try:
        answer = subprocess.run([command, "--version"], stdin=subprocess.DEVNULL, capture_output=True).stdout
    except OSError as error:
        raise _not_started(command, error) from None
    if (version := re.match(rb"v((\d+)\.\S+)", answer)) and int(version[2]) < LEAST_NODE:
        raise _unusable(f"{command!r} is Node {version[1].decode()}, which is too old.")


def _not_started(command: str, error: OSError) -> JobError:
    return _unusable(f"Node could not be started as {command!r} ({error.strerror}).")


def _unusable(problem: str) -> JobError:
    return JobError(
        f"{problem} Install Node {LEAST_NODE} or later on the driver and on every executor, "
        "or give its path: apply(frame, node=...)."
    )


def _memory_cap() -> int | None:
    """In MB. PySpark sets it as a hard limit on the worker, so a child cannot be freed from it."""
    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return None if limit == resource.RLIM_INFINITY else limit >> 20


def _cap_advice() -> str:
    if not (cap := _memory_cap()):
        return ""
    return (
        f" Node's address space is limited to {cap} MB, and it needs about 1,000 MB more than the job uses. "
        "Raise or unset spark.executor.pyspark.memory, which is divided among an executor's cores."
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


def task_setting(name: str, default: str) -> str:
    context = TaskContext.get()
    return (context.getLocalProperty(name) if context else None) or default


def task_settings(settings: dict[str, Any]) -> dict[str, Any]:
    """The argument of Node's init. In a task, the checkpoint may have overruled the session's encoding."""
    return settings | {
        "encoding": task_setting(ENCODING_SETTING, settings["encoding"]).lower(),
        "queryId": task_setting("sql.streaming.queryId", ""),
        "runId": task_setting("spark.jobGroup.id", ""),
        "batchId": int(task_setting("streaming.sql.batchId", "0")),
    }
