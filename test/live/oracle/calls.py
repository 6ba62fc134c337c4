"""What both interpreters share: the log of calls, and reading and writing frames."""

import json
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd
from pyspark import TaskContext
from pyspark.sql import Row

from oracle.wire import EPOCH, MILLISECOND

Json = dict[str, Any]
Script = list[list[Any]]


def log_call(folder: Path, call: Json) -> None:
    """Calls go to a file, since init, close and initial state can emit nothing."""
    task = TaskContext.get()
    with (folder / f"calls.{task.partitionId() if task else 'driver'}").open("a") as log:
        log.write(json.dumps(call) + "\n")


def script_of_rows(call: Json, rows: Iterable[Any]) -> Script:
    # Spark promises no order of rows within a key.
    ordered = sorted(rows, key=lambda row: row.id)
    call["rows"] = [int(row.id) for row in ordered]
    return [op for row in ordered for op in json.loads(row.script)]


def script_of_frames(call: Json, frames: Iterable[Any], most: int | None) -> Script:
    read = list(islice(frames, most))
    call["frames"] = [[len(frame), *frame.columns] for frame in read]
    return script_of_rows(call, [row for frame in read for row in frame.itertuples()])


def script_of_timer(run: Json, key: list[Any], time: int) -> Script:
    scripts: list[Script] = next((each for owner, each in run["onTimer"] if owner == key), [[]])
    return scripts[time % len(scripts)]


def output_of(run: Json, label: str, time: int | None) -> Any:
    at = None if time is None else EPOCH + time * MILLISECOND
    return pd.DataFrame({"label": [label], "at": [at]}) if "api" in run else Row(label=label, at=at)
