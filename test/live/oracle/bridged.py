"""Plays a query through the bridge, so that the interpreter in TypeScript runs on Spark."""

import json
import os
import shlex
from importlib import import_module

from pyspark.sql import DataFrame, SparkSession

from oracle.calls import Json
from oracle.queries import Player, play_runs


def answer(spark: SparkSession, query: Json) -> list[Json]:
    return play_runs(spark, query, BridgedPlayer)


class BridgedPlayer(Player):
    def build_frame(self) -> DataFrame:
        # One bundle serves all runs: the command that starts Node tells it which is meant.
        (self.mailbox / "run.json").write_text(json.dumps(self.run | {"batches": []}))
        node = self.mailbox / "node"
        mailbox, real_node = shlex.quote(str(self.mailbox)), shlex.quote(os.environ["NODE"])
        node.write_text(f'#!/bin/sh\nMAILBOX={mailbox} exec {real_node} "$@"\n')
        node.chmod(0o755)
        output: DataFrame = import_module("scenario_job").apply(
            self.input_frame(), order_by="id", node=str(node), host=self.run["host"]
        )
        return output
