"""The Node child that runs the job. Each Python process keeps one, and it ends when that process does."""

import json
import os
import re
import resource
import subprocess
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import resources
from itertools import islice
from typing import Any

from ._versions import LEAST_NODE

# Carries out a state call: [variable, method, *arguments]. A collection is read as an iterator.
Perform = Callable[[list[Any]], Any]

ITEMS_A_MESSAGE = 2000
INSTALL_ADVICE = (
    f"Install Node {LEAST_NODE} or later on the driver and on every executor, "
    "or give its path: apply(frame, node=...)."
)

_OUT_OF_MEMORY = re.compile("allocation failed|out of memory|ENOMEM", re.IGNORECASE)

to_json = json.JSONEncoder(separators=(",", ":"), check_circular=False, allow_nan=False).encode


class JobError(RuntimeError):
    """The job threw, or its Node process could not run. The text has the JavaScript stack."""


def no_state(operation: list[Any]) -> None:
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
            self.job: dict[str, Any] = self.exchange("", no_state)

    @property
    def is_ready(self) -> bool:
        """False if it has died, or if a cancelled task has left it in the middle of a call."""
        return not self._is_busy and self._process.poll() is None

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

    def exchange(self, line: str, perform: Perform) -> Any:
        """Sends a line, and carries out Node's state calls until it answers."""
        self._is_busy = True
        self._send(line)
        earlier_items: list[Any] = []
        while True:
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
                return earlier_items + payload if earlier_items else payload
            if kind == "part":
                earlier_items += payload
            else:
                self._answer(perform(payload))

    def _answer(self, result: Any) -> None:
        """A collection goes in parts, and ends with one that is not full."""
        if isinstance(result, Iterator):
            while len(part := list(islice(result, ITEMS_A_MESSAGE))) == ITEMS_A_MESSAGE:
                self._send(to_json(part) + "\n")
        self._send(to_json(part if isinstance(result, Iterator) else result) + "\n")

    def _send(self, line: str) -> None:
        # If Node has died, the read says so.
        with suppress(BrokenPipeError):
            self._requests.write(line.encode())
            self._requests.flush()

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
    return JobError(f"{problem} {INSTALL_ADVICE}")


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
