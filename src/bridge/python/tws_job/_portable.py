"""The processor that Spark is given. It can be unpickled where this package cannot be imported.

To learn the state's schemas, Spark runs init in a worker on the driver, and gives that worker no py-files.
"""

import pickle
from collections.abc import Callable
from typing import Any, cast

from pyspark import TaskContext
from pyspark.sql.streaming.stateful_processor import StatefulProcessor, StatefulProcessorHandle

from ._plan import Plan
from ._regrouping import processor_for_task
from ._state import State


def portable_processor(plan: Plan, declarations: list[list[Any]]) -> StatefulProcessor:
    """`declarations` are the state calls of an init that apply() has run, since Spark would hide an error."""
    handle_calls = _as_handle_calls(declarations)
    for_executors = pickle.dumps((processor_for_task, plan))

    # A local class is pickled whole. It must name nothing of this package.
    class Processor(StatefulProcessor):
        inner: StatefulProcessor | None = None

        def init(self, handle: StatefulProcessorHandle) -> None:
            if TaskContext.get() is None:
                for method, arguments in handle_calls:
                    getattr(handle, method)(*arguments)
                return
            create, its_plan = pickle.loads(for_executors)
            self.inner = create(its_plan)
            self.pass_on("init", handle)

        def handleInitialState(self, key: Any, initialState: Any, timerValues: Any) -> None:
            self.pass_on("handleInitialState", key, initialState, timerValues)

        def handleInputRows(self, key: Any, rows: Any, timerValues: Any) -> Any:
            return self.pass_on("handleInputRows", key, rows, timerValues)

        def handleExpiredTimer(self, key: Any, timerValues: Any, expiredTimerInfo: Any) -> Any:
            return self.pass_on("handleExpiredTimer", key, timerValues, expiredTimerInfo)

        def close(self) -> None:
            if self.inner:
                self.inner.close()

        def pass_on(self, method: str, *arguments: Any) -> Any:
            return getattr(self.inner, method)(*arguments)

    return Processor()


def _as_handle_calls(declarations: list[list[Any]]) -> list[tuple[str, tuple[Any, ...]]]:
    calls: list[tuple[str, tuple[Any, ...]]] = []

    class Recorder:
        def __getattr__(self, method: str) -> Callable[..., None]:
            return lambda *arguments: calls.append((method, arguments))

    state = State(cast(StatefulProcessorHandle, Recorder()))
    for operation in declarations:
        state.perform(operation)
    return calls
