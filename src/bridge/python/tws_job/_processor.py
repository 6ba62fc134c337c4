"""The PySpark processor that hands each call of a task to Node."""

import os
import time
from collections.abc import Iterable, Iterator
from typing import Any

from pyspark.sql import Row
from pyspark.sql.streaming.stateful_processor import (
    ExpiredTimerInfo,
    StatefulProcessor,
    StatefulProcessorHandle,
    TimerValues,
)

from ._columns import INITIAL, ROW, TIME
from ._node import shared_node, to_json
from ._old_pyspark import allow_struct_keys
from ._plan import Plan
from ._state import State
from ._task import Task, task_settings
from ._values import to_datetime

_Output = Row(ROW, TIME)


class NodeProcessor(StatefulProcessor):
    _task: Task
    _state: State
    _zone: str | None

    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    def init(self, handle: StatefulProcessorHandle) -> None:
        allow_struct_keys(handle)
        self._state = State(handle)
        self._task = Task(shared_node(self._plan.command), self._plan.operator["id"])
        # PySpark passes a timer's key through local time, where an hour that comes twice is another key.
        self._zone = _set_zone("UTC")
        self._call("init", task_settings(self._plan.settings))

    def handleInitialState(self, key: Any, initialState: Any, timerValues: TimerValues) -> None:
        self._call("handleInitialState", _clocks(timerValues), initialState[INITIAL])

    def handleInputRows(self, key: Any, rows: Iterable[Any], timerValues: TimerValues) -> Iterator[Row]:
        last_rows = self._task.send_rows(row[-1] for row in rows)
        output = self._task.call_with_json(
            "handleInputRows", to_json(_clocks(timerValues)), last_rows, perform=self._state.perform
        )
        return _rows_of(output)

    def handleExpiredTimer(
        self, key: Any, timerValues: TimerValues, expiredTimerInfo: ExpiredTimerInfo
    ) -> Iterator[Row]:
        key, expiry = self._plan.key.key_to_node(key), expiredTimerInfo.getExpiryTimeInMs()
        return _rows_of(self._call("handleExpiredTimer", _clocks(timerValues), key, expiry))

    def close(self) -> None:
        _set_zone(self._zone)
        self._call("close")

    def _call(self, *message: Any) -> Any:
        return self._task.call(*message, perform=self._state.perform)


def _clocks(values: TimerValues) -> tuple[int, int]:
    return values.getCurrentProcessingTimeInMs(), values.getCurrentWatermarkInMs()


def _rows_of(output: list[tuple[str, int | None]]) -> Iterator[Row]:
    return (_Output(text, to_datetime(event_time)) for text, event_time in output)


def _set_zone(zone: str | None) -> str | None:
    """Sets the zone of this worker, which runs one task at a time. Returns the one that it had."""
    before = os.environ.pop("TZ", None)
    if zone is not None:
        os.environ["TZ"] = zone
    time.tzset()
    return before
