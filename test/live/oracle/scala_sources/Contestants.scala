package oracle

import org.apache.spark.sql.streaming._
import org.apache.spark.sql.{DataFrame, Encoders}

final case class Sale(k: String, amount: Double)
final case class Total(count: Long, sum: Double)
final case class Result(key: String, count: Long, sum: Double)

/** The job of test/bench/bridge/totals.ts. */
final class Totals extends StatefulProcessor[String, Sale, Result] {
  @transient private var totals: ValueState[Total] = _

  override def init(outputMode: OutputMode, timeMode: TimeMode): Unit =
    totals = getHandle.getValueState("totals", Encoders.product[Total], TTLConfig.NONE)

  override def handleInputRows(key: String, rows: Iterator[Sale], timerValues: TimerValues): Iterator[Result] = {
    val before = Option(totals.get()).getOrElse(Total(0, 0))
    val total = rows.foldLeft(before)((sofar, row) => Total(sofar.count + 1, sofar.sum + row.amount))
    totals.update(total)
    Iterator(Result(key, total.count, total.sum))
  }
}

/** The job of test/bench/bridge/baskets.ts. */
final class Baskets extends StatefulProcessor[String, Sale, Result] {
  @transient private var amounts: ListState[Double] = _
  @transient private var counts: MapState[Double, Long] = _

  override def init(outputMode: OutputMode, timeMode: TimeMode): Unit = {
    amounts = getHandle.getListState("amounts", Encoders.scalaDouble, TTLConfig.NONE)
    counts = getHandle.getMapState("counts", Encoders.scalaDouble, Encoders.scalaLong, TTLConfig.NONE)
  }

  override def handleInputRows(key: String, rows: Iterator[Sale], timerValues: TimerValues): Iterator[Result] = {
    val all = amounts.get().toBuffer
    var count = 0L
    for (row <- rows) {
      all += row.amount
      count = counts.getValue(row.amount) + 1
      counts.updateValue(row.amount, count)
    }
    val kept = all.takeRight(5).toArray
    amounts.put(kept)
    getHandle.listTimers().toList.foreach(getHandle.deleteTimer)
    getHandle.registerTimer(timerValues.getCurrentProcessingTimeInMs() + 86400000L)
    Iterator(Result(key, count, kept.sum))
  }
}

object Contestants {
  def run(job: String, frame: DataFrame): DataFrame = {
    val groups = frame.groupBy("k").as[String, Sale](Encoders.STRING, Encoders.product[Sale])
    val (processor, timeMode) =
      if (job == "totals") (new Totals, TimeMode.None()) else (new Baskets, TimeMode.ProcessingTime())
    groups.transformWithState[Result](processor, timeMode, OutputMode.Update())(Encoders.product[Result]).toDF()
  }
}
