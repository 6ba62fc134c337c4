"""map, flatMap, filter and withColumn. Node gives the new columns, and all others stay in the JVM."""

from itertools import chain
from typing import Any

import pandas as pd
from pyspark.sql import DataFrame
from pyspark.sql import functions as f
from pyspark.sql import types as t
from pyspark.sql.pandas.functions import pandas_udf

from ._built_in import select
from ._columns import ROW, column, pack, struct_of, unpack
from ._node import ITEMS_A_MESSAGE, shared_node
from ._order import job_columns
from ._plan import PlanNode
from ._task import Task, json_array


def run_steps(node: PlanNode, frame: DataFrame, command: str) -> DataFrame:
    node_id, new_names = node["id"], node["newColumns"]

    def in_node(rows: pd.Series) -> pd.Series:
        task, texts = Task(shared_node(command), node_id), rows.tolist()
        task.call("init")
        parts = (texts[start : start + ITEMS_A_MESSAGE] for start in range(0, len(texts), ITEMS_A_MESSAGE))
        results = chain.from_iterable(task.call_with_json("apply", json_array(part)) for part in parts)
        return pd.Series(list(results), dtype=object)

    # Spark neither repeats nor moves a call that is not deterministic, and never drops one that decides
    # how many rows there are. So even a step that makes one row of each gives an array.
    define: Any = pandas_udf
    function = define(in_node, t.ArrayType(t.StringType())).asNondeterministic()
    called = frame.withColumn(ROW, function(pack(struct_of(frame, job_columns(frame)))))
    output = called.withColumn(ROW, f.explode(ROW))
    if new_names:
        new_type = t.StructType([x for x in t.StructType.fromJson(node["type"]) if x.name in new_names])
        output = unpack(output, new_type, *(column(x) for x in frame.columns if x not in new_names))
    return select(node, output)
