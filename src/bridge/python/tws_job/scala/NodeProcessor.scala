package twshost

import org.apache.spark.TaskContext
import org.apache.spark.sql.Row
import org.apache.spark.sql.streaming._

/** Hands each call of a task to Node, along with the state that the call is likely to read. */
final class NodeProcessor(operator: Operator) extends StatefulProcessorWithInitialState[Row, Row, Row, Row] {
  @transient private var state: State = _
  @transient private var task: Task = _

  override def init(outputMode: OutputMode, timeMode: TimeMode): Unit = {
    state = new State(getHandle)
    // On the driver, Spark only wants to learn the schemas.
    if (TaskContext.get() == null) operator.declarations.foreach(state.write)
    else task = new Task(operator, state)
  }

  override def handleInitialState(key: Row, initialState: Row, timerValues: TimerValues): Unit =
    call("handleInitialState", timerValues, initialState.get(initialState.length - 1).toString): Unit

  override def handleInputRows(key: Row, rows: Iterator[Row], timerValues: TimerValues): Iterator[Row] =
    call("handleInputRows", timerValues, task.sendRows(rows))

  override def handleExpiredTimer(key: Row, timerValues: TimerValues, timer: ExpiredTimerInfo): Iterator[Row] =
    call("handleExpiredTimer", timerValues, operator.keyToNode(key), timer.getExpiryTimeInMs().toString)

  override def close(): Unit = if (task != null) task.close()

  private def call(handler: String, timerValues: TimerValues, arguments: String*): Iterator[Row] = {
    val clocks = s"[${timerValues.getCurrentProcessingTimeInMs()},${timerValues.getCurrentWatermarkInMs()}]"
    task.call(handler, clocks +: arguments :+ state.ahead(handler): _*)
  }
}
