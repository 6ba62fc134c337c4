package twshost

import java.time.Instant
import java.util.Locale

import com.fasterxml.jackson.databind.JsonNode
import com.fasterxml.jackson.databind.node.ObjectNode
import org.apache.spark.TaskContext
import org.apache.spark.sql.Row

/** The calls to Node for one operator in one of Spark's tasks. */
final class Task(operator: Operator, performer: Performer) {
  private val context: TaskContext = TaskContext.get()
  private val child: Child = Children.forTask(operator)
  private val nodeId: Int = operator.node.get("id").intValue

  call("init", Values.text(settings))

  /** Each argument is JSON. Gives the rows that the call emitted. */
  def call(method: String, arguments: String*): Iterator[Row] = {
    val line = new StringBuilder("[").append(nodeId).append(",\"").append(method).append('"')
    for (argument <- arguments) line.append(',').append(argument)
    child.exchange(line.append(']').result(), performer, polls = Children.haveSpareCores).map(outputRow)
  }

  /** Sends all but the last few rows, and returns those as a JSON array. The last column is the packed row. */
  def sendRows(rows: Iterator[Row]): String = {
    def nextArray(): String =
      Child.nextPart(rows).iterator.map(row => row.getString(row.length - 1)).mkString("[", ",", "]")
    var part = nextArray()
    while (rows.hasNext) {
      call("addRows", part)
      part = nextArray()
    }
    part
  }

  /** Not after a failure, nor once the task has ended, when the child may be serving another. */
  def close(): Unit = if (child.isReady && !context.isCompleted()) call("close"): Unit

  private def outputRow(wire: JsonNode): Row =
    Row(wire.get(0).textValue, if (wire.get(1).isNull) null else Instant.ofEpochMilli(wire.get(1).longValue))

  /** In a task, the checkpoint may have overruled the session's encoding. */
  private def settings: JsonNode = {
    def property(name: String, default: String): String =
      Option(context.getLocalProperty(name)).getOrElse(default)
    val known = operator.settings.deepCopy[ObjectNode]()
    val encoding = property("spark.sql.streaming.stateStore.encodingFormat", known.get("encoding").textValue)
    known
      .put("encoding", encoding.toLowerCase(Locale.ROOT))
      .put("queryId", property("sql.streaming.queryId", ""))
      .put("runId", property("spark.jobGroup.id", ""))
      .put("batchId", property("streaming.sql.batchId", "0").toLong)
      .put("sendsAhead", true)
  }
}
