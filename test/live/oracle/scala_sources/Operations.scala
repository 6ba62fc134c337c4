package oracle

import org.apache.spark.SparkThrowable
import org.apache.spark.sql.streaming.{GroupState, GroupStateTimeout}
import org.apache.spark.sql.types.DataType
import org.json4s._

/** Applies a script's operations to a GroupState. Its twin is group-interpreter.ts. */
object Operations {
  def timeoutOf(timeMode: JValue): GroupStateTimeout = Wire.text(timeMode) match {
    case "ProcessingTime" => GroupStateTimeout.ProcessingTimeTimeout()
    case "EventTime" => GroupStateTimeout.EventTimeTimeout()
    case _ => GroupStateTimeout.NoTimeout()
  }

  def play(state: GroupState[Any], kind: DataType, op: JValue): JValue = attempt {
    (Wire.text(op(1)), op.children.drop(2)) match {
      case ("exists", _) => JBool(state.exists)
      case ("get", _) => Wire.write(state.get, kind)
      case ("getOption", _) => Wire.write(state.getOption.orNull, kind)
      case ("getCurrentWatermarkMs", _) => JInt(state.getCurrentWatermarkMs())
      case ("getCurrentProcessingTimeMs", _) => JInt(state.getCurrentProcessingTimeMs())
      case (method, arguments) =>
        change(state, kind, method, arguments)
        JNull
    }
  }

  /** An error is its condition if it has one, or else its class in the JDK. */
  def attempt(action: => JValue): JValue =
    try action
    catch {
      case error: SparkThrowable if !error.getCondition.startsWith("_LEGACY") => failure(error.getCondition)
      case _: IllegalArgumentException => failure("IllegalArgumentException")
      case _: UnsupportedOperationException => failure("UnsupportedOperationException")
      case _: NoSuchElementException => failure("NoSuchElementException")
      case _: ArithmeticException => failure("ArithmeticException")
    }

  private def failure(name: String): JValue = JObject("error" -> JString(name))

  private def change(state: GroupState[Any], kind: DataType, method: String, arguments: List[JValue]): Unit =
    (method, arguments) match {
      case ("update", List(value)) => state.update(Wire.read(value, kind))
      case ("remove", _) => state.remove()
      case ("setTimeoutDuration", List(JString(duration))) => state.setTimeoutDuration(duration)
      case ("setTimeoutDuration", List(ms)) => state.setTimeoutDuration(Wire.long(ms))
      case ("setTimeoutTimestamp", List(AsDate(date))) => state.setTimeoutTimestamp(date)
      case ("setTimeoutTimestamp", List(AsDate(date), JString(extra))) =>
        state.setTimeoutTimestamp(date, extra)
      case ("setTimeoutTimestamp", List(ms)) => state.setTimeoutTimestamp(Wire.long(ms))
      case ("setTimeoutTimestamp", List(ms, JString(extra))) =>
        state.setTimeoutTimestamp(Wire.long(ms), extra)
      case ("timeoutAfterWatermark", List(ms)) =>
        state.setTimeoutTimestamp(state.getCurrentWatermarkMs() + Wire.long(ms))
      case ("emit" | "crash", _) => ()
      case unknown => throw new MatchError(unknown)
    }

  private object AsDate {
    def unapply(wire: JValue): Option[java.sql.Date] =
      (wire \ "$time").toOption.map(ms => new java.sql.Date(Wire.long(ms)))
  }
}
