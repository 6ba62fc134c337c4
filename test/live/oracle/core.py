"""What Spark makes of schema texts, intervals, casts and show()."""

from typing import Any

from pyspark.sql import SparkSession
from pyspark.sql.types import DataType, StructType

from oracle.session import conditions_in


def answer(spark: SparkSession, question: dict[str, Any]) -> Any:
    try:
        if "ddl" in question:
            return schema_texts(DataType.fromDDL(question["ddl"]))
        if "interval" in question:
            return interval_ms(spark, question["interval"])
        frame = spark.sql(question["sql"])
        return frame._jdf.showString(question["numRows"], question["truncate"], question["vertical"])
    except Exception as error:
        return {"error": next(iter(conditions_in(str(error))), "")}


def schema_texts(data_type: DataType) -> dict[str, Any]:
    texts: dict[str, Any] = {"json": data_type.json(), "simpleString": data_type.simpleString()}
    if isinstance(data_type, StructType):
        texts["toDDL"] = data_type.toDDL()
        texts["treeStrings"] = [data_type.treeString(), data_type.treeString(1), data_type.treeString(2)]
    return texts


def interval_ms(spark: SparkSession, text: str) -> int:
    jvm: Any = spark._jvm
    utils = jvm.org.apache.spark.sql.catalyst.util.IntervalUtils
    interval = utils.stringToInterval(jvm.org.apache.spark.unsafe.types.UTF8String.fromString(text))
    return int(jvm.org.apache.spark.sql.catalyst.plans.logical.EventTimeWatermark.getDelayMs(interval))
