"""The calls to Node for one node of the plan. Node keeps what they leave apart from that of other nodes."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

from pyspark import TaskContext

from ._node import ITEMS_A_MESSAGE, Node, Perform, no_state, to_json

ENCODING_SETTING = "spark.sql.streaming.stateStore.encodingFormat"


class Task:
    def __init__(self, child: Node, node_id: int) -> None:
        self._child, self._node_id = child, node_id

    def call(self, *message: Any, perform: Perform = no_state) -> Any:
        return self._child.exchange(to_json((self._node_id, *message)) + "\n", perform)

    def call_with_json(self, method: str, *arguments: str, perform: Perform = no_state) -> Any:
        return self._child.exchange(f'[{self._node_id},"{method}",{",".join(arguments)}]\n', perform)

    def send_rows(self, rows: Iterable[str]) -> str:
        """Sends all but the last few rows, and returns those as a JSON array. Each row is JSON already."""
        rest = iter(rows)
        while len(part := list(islice(rest, ITEMS_A_MESSAGE))) == ITEMS_A_MESSAGE:
            self.call_with_json("addRows", json_array(part))
        return json_array(part)


def json_array(texts: Iterable[str]) -> str:
    return f"[{','.join(texts)}]"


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
