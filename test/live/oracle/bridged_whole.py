"""Plays a whole query through the bridge, so that the job which the tester runs also runs on Spark."""

import json
import os
import shlex
import tempfile
from functools import cache
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from pyspark.sql import SparkSession

from oracle.calls import Json
from oracle.whole import Player
from oracle.whole_tuning import tune

tune_once = cache(tune)


def answer(spark: SparkSession, query: Json) -> list[Json]:
    tune_once(spark)
    with tempfile.TemporaryDirectory(dir=".", ignore_cleanup_errors=True) as name:
        return BridgedPlayer(spark.newSession(), query, Path(name).resolve()).play()


class BridgedPlayer(Player):
    def __init__(self, spark: SparkSession, query: Json, folder: Path) -> None:
        super().__init__(spark, query, folder)
        self.schemas, self.host = query["sources"], query["host"]

    def play_run(self, run: Json) -> Json:
        """What the bundle makes of the sources is played as a plan of one step."""
        frames = {name: self.sources[name].frame for name in sources_of(run["plan"])}
        frame = import_module("whole_job").apply(frames, node=self.node_for(run), host=self.host)
        output: Any = SimpleNamespace(frame=frame)
        self.sources["output"] = output
        return super().play_run(run | {"plan": [["source", "output"]]})

    def node_for(self, run: Json) -> str:
        """One bundle serves all runs: the command that starts Node tells it which is meant."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        query, node = folder / "query.json", folder / "node"
        query.write_text(json.dumps({"sources": self.schemas, "run": run}))
        path, real_node = shlex.quote(str(query)), shlex.quote(os.environ["NODE"])
        node.write_text(f'#!/bin/sh\nWHOLE_QUERY={path} exec {real_node} "$@"\n')
        node.chmod(0o755)
        return str(node)


def sources_of(plan: list[Any]) -> set[str]:
    names = {step[1] for step in plan if step[0] == "source"}
    return names.union(*(sources_of(step[1] + step[2]) for step in plan if step[0] == "union"))
