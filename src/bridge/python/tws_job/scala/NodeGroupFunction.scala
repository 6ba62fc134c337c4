package twshost

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.sql.Row
import org.apache.spark.sql.streaming.GroupState
import org.apache.spark.sql.types.StructType

/** Hands each call to Node with the key's value. Spark gives every task a copy of its own. */
final class NodeGroupFunction(operator: Operator) extends Performer with Serializable {
  val stateType: StructType = Values.structOf(operator.node.get("stateType"))
  val timeoutConf: String = operator.node.get("timeoutConf").textValue
  private val hasWatermark: Boolean = !operator.node.get("inputTimeColumn").isNull
  @transient private lazy val task: Task = new Task(operator, this)
  @transient private var state: GroupState[Row] = _

  def call(key: Row, rows: Iterator[Row], itsState: GroupState[Row]): Iterator[Row] = {
    state = itsState
    val keyWire = if (rows.hasNext) "[]" else operator.keyToNode(key)
    val watermark = if (hasWatermark) state.getCurrentWatermarkMs() else 0L
    val value = Values.text(Values.toNode(state.getOption.orNull, stateType))
    val request = s"""{"clocks":[${state.getCurrentProcessingTimeMs()},$watermark],"key":$keyWire,""" +
      s""""value":$value,"hasTimedOut":${state.hasTimedOut},"initial":null}"""
    task.call("handleGroup", request, task.sendRows(rows))
  }

  /** The one state call of a group function: [null, "save", isWritten, value, deadline]. */
  def write(operation: JsonNode): Unit = {
    val (isWritten, value, deadline) = (operation.get(2).booleanValue, operation.get(3), operation.get(4))
    if (isWritten && value.isNull) state.remove()
    else if (isWritten) state.update(Values.toRow(value, stateType))
    if (deadline.isNull) ()
    else if (timeoutConf == "EventTimeTimeout") state.setTimeoutTimestamp(deadline.longValue)
    else state.setTimeoutDuration(deadline.longValue - state.getCurrentProcessingTimeMs())
  }

  def read(operation: JsonNode): Either[JsonNode, Iterator[JsonNode]] =
    throw JobError(s"Unexpected state call $operation.")
}
