"""The function for applyInPandasWithState that hands each call to Node."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import pandas as pd
from pyspark import TaskContext
from pyspark.sql import types as t
from pyspark.sql.streaming.state import GroupState

from ._columns import INITIAL, ROW
from ._node import shared_node, to_json
from ._old_pyspark import allow_groups_of_many_rows
from ._plan import Plan
from ._task import Task, task_settings
from ._values import Layout

# A worker imports this module before it reads any rows.
allow_groups_of_many_rows()

GroupFunction = Callable[[Any, Iterable[pd.DataFrame], GroupState], Iterator[pd.DataFrame]]

# A group function has no init, so a new task shows by its number. These are by node.
_latest: dict[int, tuple[int, Task]] = {}


def state_layout(plan: Plan) -> Layout:
    # PySpark's worker crashes on the schema of an array or a map here.
    struct = t.StructType.fromJson(plan.operator["stateType"])
    return Layout(struct, lambda kind: isinstance(kind, t.ArrayType | t.MapType))


def group_function(plan: Plan) -> GroupFunction:
    layout = state_layout(plan)

    def call(key: Any, frames: Iterable[pd.DataFrame], state: GroupState) -> Iterator[pd.DataFrame]:
        task = _task_of(plan)
        initial, last_rows = None, "[]"
        for frame in frames:
            rows = frame[ROW]
            if INITIAL in frame and rows.hasnans:
                initial, rows = int(frame[INITIAL].max()), rows.dropna()
            if last_rows != "[]":
                task.call_with_json("addRows", last_rows)
            last_rows = task.send_rows(rows.tolist())
        watermark = 0 if plan.operator["inputTimeColumn"] is None else state.getCurrentWatermarkMs()
        request = {
            "clocks": (state.getCurrentProcessingTimeMs(), watermark),
            "key": plan.key.key_to_node(None if pd.isna(part) else part for part in key),
            "value": layout.to_node(state.getOption),
            "hasTimedOut": state.hasTimedOut,
            "initial": initial,
        }
        save = partial(_save, state, layout, plan.operator["timeoutConf"])
        if output := task.call_with_json("handleGroup", to_json(request), last_rows, perform=save):
            yield pd.DataFrame({ROW: [text for text, _ in output]})

    return call


def _task_of(plan: Plan) -> Task:
    context = TaskContext.get()
    assert context is not None
    node_id, attempt = plan.operator["id"], context.taskAttemptId()
    if node_id not in _latest or _latest[node_id][0] != attempt:
        task = Task(shared_node(plan.command), node_id)
        task.call("init", task_settings(plan.settings))
        _latest[node_id] = attempt, task
    return _latest[node_id][1]


def _save(state: GroupState, layout: Layout, timeout_conf: str, operation: list[Any]) -> None:
    _, _, is_written, value, deadline = operation
    # With timeouts, every call writes: PySpark keeps the old deadline of a call that changes nothing.
    if is_written or timeout_conf != "NoTimeout":
        if value is None:
            state.remove()
        else:
            state.update(layout.to_spark(value))
    if deadline is None:
        return
    if timeout_conf == "EventTimeTimeout":
        state.setTimeoutTimestamp(deadline)
    else:
        state.setTimeoutDuration(deadline - state.getCurrentProcessingTimeMs())
