package oracle

import org.apache.spark.sql.{DataFrame, Encoder, Encoders, KeyValueGroupedDataset, Row}
import org.apache.spark.sql.streaming.{GroupState, OutputMode}
import org.apache.spark.sql.types.StructType
import org.json4s._

/** Adds flatMapGroupsWithState or mapGroupsWithState to a frame. */
object GroupFunctions {
  def grouped(frame: DataFrame, keys: List[String]): KeyValueGroupedDataset[Row, Row] =
    frame
      .groupBy(keys.map(frame(_)): _*)
      .as(Encoders.row(StructType(keys.map(frame.schema(_)))), Encoders.row(frame.schema))

  /** `spec` has the method and its modes. mapGroupsWithState returns the last row, or else one of nulls. */
  def call[State](
      groups: KeyValueGroupedDataset[Row, Row],
      spec: JValue,
      initial: Option[KeyValueGroupedDataset[Row, State]],
      stateEncoder: Encoder[State],
      outputType: StructType)(
      function: (Row, Iterator[Row], GroupState[State]) => Iterator[Row]): DataFrame = {
    val timeout = Operations.timeoutOf(spec \ "timeMode")
    val output: Encoder[Row] = Encoders.row(outputType)
    if (spec \ "method" == JString("mapGroupsWithState")) {
      val nulls: Row = Row.fromSeq(outputType.map(_ => null))
      val last: (Row, Iterator[Row], GroupState[State]) => Row = (key, rows, state) =>
        Option(function(key, rows, state)).map(_.foldLeft(nulls)((_, row) => row)).orNull
      initial match {
        case Some(states) => groups.mapGroupsWithState(timeout, states)(last)(stateEncoder, output)
        case None => groups.mapGroupsWithState(timeout)(last)(stateEncoder, output)
      }
    } else {
      val mode = modeOf(spec \ "outputMode")
      initial match {
        case Some(states) =>
          groups.flatMapGroupsWithState(mode, timeout, states)(function)(stateEncoder, output)
        case None => groups.flatMapGroupsWithState(mode, timeout)(function)(stateEncoder, output)
      }
    }
  }

  private def modeOf(name: JValue): OutputMode = Wire.text(name) match {
    case "Append" => OutputMode.Append()
    case "Update" => OutputMode.Update()
    case _ => OutputMode.Complete()
  }
}
