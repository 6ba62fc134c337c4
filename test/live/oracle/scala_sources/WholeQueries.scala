package oracle

import java.sql.Timestamp

import org.apache.spark.sql.{DataFrame, Encoders, Row}
import org.apache.spark.sql.streaming.GroupState
import org.apache.spark.sql.types.StructType
import org.json4s._
import org.json4s.jackson.JsonMethods.parse

/** The group function of whole queries. Its twins are in whole/processors.ts and whole_processors.py. */
object WholeQueries {
  def count(input: DataFrame, specText: String, outputDdl: String): DataFrame = {
    val spec: JValue = parse(specText)
    val groups = GroupFunctions.grouped(input, (spec \ "keys").children.map(Wire.text))
    GroupFunctions.call[Long](groups, spec, None, Encoders.scalaLong, StructType.fromDDL(outputDdl)) {
      (key, rows, state) => Iterator(countRows(spec, key, rows.toList, state))
    }
  }

  private def countRows(spec: JValue, key: Row, rows: List[Row], state: GroupState[Long]): Row = {
    val timeMode: String = Wire.text(spec \ "timeMode")
    val gap: Long = Wire.long(spec \ "gap")
    val total: Long = state.getOption.getOrElse(0L) + rows.length
    val mark: Long = if (timeMode == "EventTime") state.getCurrentWatermarkMs() else -1
    if (state.hasTimedOut) {
      state.remove()
      val now: Long = if (timeMode == "EventTime") mark else state.getCurrentProcessingTimeMs()
      Row(key(0), "timer", total, mark, new Timestamp(now))
    } else {
      val column: String = Wire.text(spec \ "time")
      val newest: Option[Long] =
        rows.flatMap(row => Option(row.getAs[Timestamp](column))).map(_.getTime).maxOption
      state.update(total)
      if (timeMode == "EventTime") state.setTimeoutTimestamp(newest.getOrElse(0L).max(mark) + gap)
      if (timeMode == "ProcessingTime") state.setTimeoutDuration(gap)
      Row(key(0), "rows", total, mark, newest.map(new Timestamp(_)).orNull)
    }
  }
}
