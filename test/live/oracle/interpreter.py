"""The processor that plays a run's scripts on Spark. Its twin is interpreter.ts."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from pyspark.sql import Row
from pyspark.sql.streaming.stateful_processor import (
    ExpiredTimerInfo,
    StatefulProcessor,
    StatefulProcessorHandle,
    TimerValues,
)
from pyspark.sql.types import StructType

from oracle.calls import log_call, output_of, script_of_frames, script_of_rows, script_of_timer
from oracle.wire import Column, to_wire


class Interpreter(StatefulProcessor):
    def __init__(self, run: dict[str, Any], key_type: StructType, folder: Path) -> None:
        self.run = {name: value for name, value in run.items() if name != "batches"}
        self.key_type = key_type
        self.folder = folder
        self.columns = {
            spec["name"]: (Column(spec["schema"]), Column(spec.get("keySchema", "int")))
            for spec in run["variables"]
        }
        self.variables: dict[str, Any] = {}

    def init(self, handle: StatefulProcessorHandle) -> None:
        self.handle = handle
        script = [["handle", "deleteIfExists", name] for name in self.run["drops"]]
        script += [["do", "declare", spec] for spec in self.run["variables"]]
        list(self.play({"call": "init"}, script + self.run["onInit"], None))

    def handleInitialState(self, key: Any, initialState: Any, timerValues: TimerValues) -> None:
        script = initialState.script.iloc[0] if "api" in self.run else initialState.script
        list(self.play({"call": "initial", "key": self.key_of(key)}, json.loads(script), timerValues))

    def handleInputRows(self, key: Any, rows: Iterable[Any], timerValues: TimerValues) -> Iterator[Row]:
        call = {"call": "rows", "key": self.key_of(key)}
        if "api" in self.run:
            return self.play(call, script_of_frames(call, rows, self.run.get("readsFrames")), timerValues)
        return self.play(call, script_of_rows(call, rows), timerValues)

    def handleExpiredTimer(
        self, key: Any, timerValues: TimerValues, expiredTimerInfo: ExpiredTimerInfo
    ) -> Iterator[Row]:
        expiry = expiredTimerInfo.getExpiryTimeInMs()
        wire_key = self.key_of(key)
        script = script_of_timer(self.run, wire_key, expiry)
        return self.play({"call": "timer", "key": wire_key, "expiry": expiry}, script, timerValues)

    def close(self) -> None:
        list(self.play({"call": "close"}, self.run["onClose"], None))

    def key_of(self, key: Any) -> list[Any]:
        return list(to_wire(key, self.key_type).values())

    def play(
        self, call: dict[str, Any], script: list[list[Any]], clocks: TimerValues | None
    ) -> Iterator[Row]:
        if clocks:
            call["clocks"] = [clocks.getCurrentProcessingTimeInMs(), clocks.getCurrentWatermarkInMs()]
        results = call["results"] = []
        for target, method, *args in script:
            if method == "emit":
                yield output_of(self.run, *args)
            try:
                results.append(self.apply(call, target, method, args))
            except Exception as error:
                # On the driver, Spark reports only that the worker exited.
                (self.folder / "error.txt").write_text(str(error))
                raise
        log_call(self.folder, call)

    def apply(self, call: dict[str, Any], target: str, method: str, args: list[Any]) -> Any:
        if target == "handle":
            result = getattr(self.handle, method)(*args)
            return sorted(result) if method == "listTimers" else None
        if target != "do":
            return self.use_state(target, method, args)
        if method == "declare":
            self.declare(args[0])
        elif method == "timerAfterExpiry":
            self.handle.registerTimer(call["expiry"] + args[0])
        elif method == "crash" and (self.folder / "crash").exists():
            raise RuntimeError("[PLANTED_CRASH]")
        return None

    def declare(self, spec: dict[str, Any]) -> None:
        value, key = self.columns[spec["name"]]
        schemas = [key.struct, value.struct] if spec["kind"] == "Map" else [value.struct]
        declare = getattr(self.handle, f"get{spec['kind']}State")
        self.variables[spec["name"]] = declare(spec["name"], *schemas, spec.get("ttl"))

    def use_state(self, name: str, method: str, args: list[Any]) -> Any:
        state = self.variables[name]
        value, key = self.columns[name]
        match method:
            case "get":
                return value.read(state.get())
            case "elements":
                return [value.read(item) for item in state.get()]
            case "update" | "appendValue":
                getattr(state, method)(value.write(args[0]))
            case "put" | "appendList":
                getattr(state, method)([value.write(item) for item in args[0]])
            case "appendWhileReading":
                for item in state.get():
                    state.appendValue(item)
            case "removeWhileReading":
                for each, _ in state.iterator():
                    state.removeKey(each)
            case "getValue":
                return value.read(state.getValue(key.write(args[0])))
            case "containsKey" | "removeKey":
                return getattr(state, method)(key.write(args[0]))
            case "updateValue":
                state.updateValue(key.write(args[0]), value.write(args[1]))
            case "iterator":
                return {"$unordered": [[key.read(k), value.read(v)] for k, v in state.iterator()]}
            case "keys":
                return {"$unordered": [key.read(k) for k in state.keys()]}  # noqa: SIM118 (not a dict)
            case "values":
                return {"$unordered": [value.read(v) for v in state.values()]}
            case _:
                return getattr(state, method)()
        return None
