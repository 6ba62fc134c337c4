package oracle

import org.apache.spark.api.java.Optional
import org.apache.spark.sql.streaming.TestGroupState
import org.apache.spark.sql.types.IntegerType
import org.json4s._
import org.json4s.jackson.JsonMethods.{compact, parse}

/** Plays a script on Spark's TestGroupState. Its twin is group-state-cases.ts. */
object GroupStates {
  def play(questionText: String): String = {
    val question: JValue = parse(questionText)
    val watermark: JValue = question \ "watermark"
    compact(Operations.attempt {
      val state: TestGroupState[Any] = TestGroupState.create[Any](
        Optional.ofNullable[Any](Wire.read(question \ "value", IntegerType)),
        Operations.timeoutOf(question \ "timeMode"),
        Wire.long(question \ "time"),
        if (watermark == JNull) Optional.empty[Long]() else Optional.of(Wire.long(watermark)),
        question \ "hasTimedOut" == JBool(true))
      JArray((question \ "script").children.map(op => report(Operations.play(state, IntegerType, op), state)))
    })
  }

  private def report(result: JValue, state: TestGroupState[Any]): JValue = {
    val timeout: Optional[Long] = state.getTimeoutTimestampMs
    val deadline: JValue = if (timeout.isPresent) Wire.ofLong(timeout.get) else JNull
    val flags: List[JValue] = List(state.hasTimedOut, state.isUpdated, state.isRemoved).map(JBool(_))
    JArray(result :: JString(state.toString) :: deadline :: flags)
  }
}
