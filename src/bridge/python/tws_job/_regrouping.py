"""Gives the job one call for each key, in the two cases in which PySpark does not.

It takes the two readings of a repeated hour as one key, since Python finds them equal. And in the batch with
initial state, it cuts a key's rows into chunks. Only a task that meets either uses PySpark's internals.
"""

import inspect
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime
from itertools import groupby
from typing import Any

from pyspark.sql import Row
from pyspark.sql import types as t
from pyspark.sql.streaming.stateful_processor import StatefulProcessorHandle, TimerValues

from ._plan import Plan
from ._processor import NodeProcessor
from ._task import task_setting, task_settings
from ._values import contains

CHUNK_SETTING = "spark.sql.execution.arrow.maxRecordsPerBatch"

Key = tuple[Any, ...]


def processor_for_task(plan: Plan) -> NodeProcessor:
    is_chunked = plan.has_initial_state and task_settings(plan.settings)["batchId"] == 0
    chunk_size = int(task_setting(CHUNK_SETTING, "10000")) if is_chunked else 0
    if chunk_size > 0 or contains(plan.key.spark_type, lambda kind: isinstance(kind, t.TimestampType)):
        return RegroupingProcessor(plan, chunk_size)
    return NodeProcessor(plan)


class RegroupingProcessor(NodeProcessor):
    """Reads the key from each row. Node keeps a key's rows until it is sure that no more will come."""

    def __init__(self, plan: Plan, chunk_size: int) -> None:
        super().__init__(plan)
        self._chunk_size = chunk_size
        self._key_width = len(plan.key.fields)
        self._waiting: tuple[Key, TimerValues] | None = None
        self._watches_end = False
        # A chunk holds the rows of initial state too: PySpark's key for the latest of them, and their number.
        self._initial: tuple[Key | None, int] = (None, 0)

    def init(self, handle: StatefulProcessorHandle) -> None:
        self._handle = handle
        super().init(handle)

    def handleInitialState(self, key: Any, initialState: Any, timerValues: TimerValues) -> None:
        self._initial = key, self._initial_count(key) + 1
        self._switch(_exact(key), self._key_of(initialState))
        super().handleInitialState(key, initialState, timerValues)

    def handleInputRows(self, key: Any, rows: Iterable[Any], timerValues: TimerValues) -> Iterator[Row]:
        output: list[Row] = []
        current, size = _exact(key), self._initial_count(key)
        for its_key, run in groupby(rows, self._key_of):
            if self._waiting and self._waiting[0] != its_key:
                previous, current = current, self._waiting[0]
                output += self._call_waiting(previous)
            size += self._add_rows(run)
            self._waiting = its_key, timerValues
        if not 0 < self._chunk_size <= size:
            output += self._call_waiting(current)
        elif not self._watches_end:
            self._watches_end = True
            _before_timers(lambda: self._call_waiting(None))
        return iter(output)

    def _add_rows(self, rows: Iterable[Any]) -> int:
        count = 0

        def texts() -> Iterator[str]:
            nonlocal count
            for row in rows:
                count += 1
                yield row[-1]

        self._task.call_with_json("addRows", self._task.send_rows(texts()))
        return count

    def _call_waiting(self, current: Key | None) -> Iterator[Row]:
        if not self._waiting:
            return iter(())
        (key, timer_values), self._waiting = self._waiting, None
        self._switch(current, key)
        return super().handleInputRows(key, (), timer_values)

    def _switch(self, current: Key | None, key: Key) -> None:
        """Makes `key` the one whose state the handle reads and writes."""
        if key != current:
            self._handle._statefulProcessorApiClient.set_implicit_key(key)

    def _key_of(self, row: Any) -> Key:
        return _exact(row[: self._key_width])

    def _initial_count(self, key: Key) -> int:
        return self._initial[1] if self._initial[0] == key else 0


def _exact(key: Iterable[Any]) -> Key:
    return tuple(map(_in_utc, key))


def _in_utc(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _in_utc(part) for name, part in value.items()}
    return value.astimezone(UTC) if isinstance(value, datetime) and value.tzinfo else value


def _before_timers(emit: Callable[[], Iterator[Row]]) -> None:
    """A processor is not told that a task's rows have ended. Its caller is, and lives for this task only."""
    frame = inspect.currentframe()
    while frame and not hasattr(frame.f_locals.get("self"), "_handle_expired_timers"):
        frame = frame.f_back
    if not frame:
        raise RuntimeError(f"With initial state, this version of PySpark needs {CHUNK_SETTING} to be -1.")
    caller = frame.f_locals["self"]
    fire_timers = caller._handle_expired_timers

    def emit_and_fire(*arguments: Any) -> Iterator[Row]:
        yield from emit()
        yield from fire_timers(*arguments)

    caller._handle_expired_timers = emit_and_fire
