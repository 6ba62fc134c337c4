"""The group function that plays a run's scripts on Spark. Its twin is group-interpreter.ts."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from pyspark.errors import PySparkException
from pyspark.sql.streaming.state import GroupState

from oracle.calls import Json, log_call, output_of, script_of_frames, script_of_timer
from oracle.wire import Column


def group_function(full_run: Json, folder: Path) -> Callable[[Any, Any, GroupState], Iterator[Any]]:
    run = {name: value for name, value in full_run.items() if name != "batches"}
    column = Column(run["variables"][0]["schema"])

    def apply(state: GroupState, method: str, args: list[Any]) -> Any:
        match method:
            case "exists":
                return state.exists
            case "get" | "getOption":
                return column.read(getattr(state, method))
            case "update":
                state.update(column.write(args[0]))
            case "timeoutAfterWatermark":
                state.setTimeoutTimestamp(state.getCurrentWatermarkMs() + args[0])
            case "crash":
                if (folder / "crash").exists():
                    raise RuntimeError("[PLANTED_CRASH]")
            case "emit":
                pass
            case _:
                return getattr(state, method)(*args)
        return None

    def play(key: Any, frames: Any, state: GroupState) -> Iterator[Any]:
        now = state.getCurrentProcessingTimeMs()
        call: Json = {"call": "timer" if state.hasTimedOut else "rows", "key": list(key), "clocks": [now]}
        script = script_of_frames(call, frames, run.get("readsFrames"))
        results = call["results"] = []
        for _, method, *args in script_of_timer(run, call["key"], now) if state.hasTimedOut else script:
            if method == "emit":
                yield output_of(run, *args)
            try:
                results.append(apply(state, method, args))
            except PySparkException as error:
                # GroupState lives in Python, so its errors do not end the query.
                results.append({"error": error.getCondition()})
        log_call(folder, call)

    return play
