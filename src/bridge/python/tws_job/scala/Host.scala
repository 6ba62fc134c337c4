package twshost

import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute
import org.apache.spark.sql.catalyst.plans.logical.UpdateEventTimeWatermarkColumn
import org.apache.spark.sql.streaming.{GroupState, GroupStateTimeout, OutputMode, TimeMode}
import org.apache.spark.sql.types.{StructType, TimestampType}
import org.apache.spark.sql.{classic, DataFrame, Encoder, KeyValueGroupedDataset, Row}

/**
 * What _jvm_host.py calls. A frame starts with its key columns. The rows end on the packed row, and the
 * initial state, which may be null, on what Node has said of each key.
 */
final class Host {
  private val TimeColumn: String = "__tws_time"
  private val output: Encoder[Row] =
    Values.encoderOf(new StructType().add("__tws_row", "string").add(TimeColumn, TimestampType))

  def operator(rows: DataFrame, keyCount: Int, description: String, script: Array[Byte]): Operator = {
    val keyType = StructType(rows.schema.take(keyCount).map(_.copy(nullable = true)))
    new Operator(description, rows.sparkSession.sparkContext.broadcast(script), keyType)
  }

  def runProcessor(operator: Operator, rows: DataFrame, initial: DataFrame): DataFrame = {
    val (groups, processor) = (grouped(operator, rows), new NodeProcessor(operator))
    val outputMode = outputModeOf(operator)
    val timeMode = operator.node.get("timeMode").textValue match {
      case "EventTime"      => TimeMode.EventTime()
      case "ProcessingTime" => TimeMode.ProcessingTime()
      case _                => TimeMode.None()
    }
    val result = Option(initial) match {
      case None => groups.transformWithState[Row](processor, timeMode, outputMode)(output)
      case Some(states) =>
        val (known, encoder) = (grouped(operator, states), Values.encoderOf(states.schema))
        groups.transformWithState[Row, Row](processor, timeMode, outputMode, known)(output, encoder)
    }
    if (operator.node.get("outputTimeColumn").isNull) result.toDF() else withEventTime(result.toDF())
  }

  def runGroups(operator: Operator, rows: DataFrame, initial: DataFrame): DataFrame = {
    val (groups, function) = (grouped(operator, rows), new NodeGroupFunction(operator))
    val (stateType, outputMode) = (function.stateType, outputModeOf(operator))
    val state = Values.encoderOf(stateType)
    val timeout = function.timeoutConf match {
      case "EventTimeTimeout"      => GroupStateTimeout.EventTimeTimeout()
      case "ProcessingTimeTimeout" => GroupStateTimeout.ProcessingTimeTimeout()
      case _                       => GroupStateTimeout.NoTimeout()
    }
    val stateOf = (row: Row) => Values.toRow(Values.parse(row.getString(row.length - 1)), stateType)
    val states = Option(initial).map(grouped(operator, _).mapValues(stateOf)(state))
    val call = (key: Row, own: Iterator[Row], its: GroupState[Row]) => function.call(key, own, its)
    // Spark has other rules for where mapGroupsWithState may stand, but it has no way to skip a key.
    val isMap = operator.node.get("method").textValue == "mapGroupsWithState" &&
      !operator.node.get("skipsInitialKeys").booleanValue
    val callForOne = (key: Row, own: Iterator[Row], its: GroupState[Row]) => function.call(key, own, its).next()
    val result = states match {
      case None if isMap        => groups.mapGroupsWithState(timeout)(callForOne)(state, output)
      case Some(known) if isMap => groups.mapGroupsWithState(timeout, known)(callForOne)(state, output)
      case None                 => groups.flatMapGroupsWithState(outputMode, timeout)(call)(state, output)
      case Some(known) => groups.flatMapGroupsWithState(outputMode, timeout, known)(call)(state, output)
    }
    result.toDF()
  }

  private def grouped(operator: Operator, frame: DataFrame): KeyValueGroupedDataset[Row, Row] = {
    val keys = operator.keyType.map(field => frame.col("`" + field.name.replace("`", "``") + "`"))
    frame.groupBy(keys: _*).as[Row, Row](Values.encoderOf(operator.keyType), Values.encoderOf(frame.schema))
  }

  private def outputModeOf(operator: Operator): OutputMode = operator.node.get("outputMode").textValue match {
    case "Update"   => OutputMode.Update()
    case "Complete" => OutputMode.Complete()
    case _          => OutputMode.Append()
  }

  /** Scala's own eventTimeColumnName would force the time mode, where Python's and the tester's do not. */
  private def withEventTime(frame: DataFrame): DataFrame = {
    val plan = UpdateEventTimeWatermarkColumn(UnresolvedAttribute(TimeColumn), None, frame.queryExecution.analyzed)
    new classic.Dataset[Row](frame.sparkSession.asInstanceOf[classic.SparkSession], plan, output).toDF()
  }
}
