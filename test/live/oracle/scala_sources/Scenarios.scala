package oracle

import java.nio.file.{Files, Path, StandardOpenOption}
import java.sql.Timestamp

import org.apache.spark.TaskContext
import org.apache.spark.sql.{DataFrame, Encoder, Encoders, KeyValueGroupedDataset, Row}
import org.apache.spark.sql.catalyst.encoders.AgnosticEncoders.StructEncoder
import org.apache.spark.sql.catalyst.encoders.RowEncoder
import org.apache.spark.sql.streaming.GroupState
import org.apache.spark.sql.types.{DataType, IntegerType, LongType, StructType}
import org.json4s._
import org.json4s.jackson.JsonMethods.{compact, parse}

/** The group function that plays a run's scripts. Its twin is group-interpreter.ts. */
object Scenarios {
  private val Output: StructType = StructType.fromDDL("label string, at timestamp")

  /** `initial` has the input's columns, and each of its scripts is one update. It may be null. */
  def play(input: DataFrame, initial: DataFrame, runText: String, mailbox: String): DataFrame = {
    val run: JValue = parse(runText)
    val keys: List[String] = (run \ "keyColumns").children.map(column => Wire.text(column(0)))
    val stateType: DataType = DataType.fromDDL(Wire.text((run \ "variables")(0) \ "schema"))
    val encoder: Encoder[Any] = encoderOf(stateType)
    val initialState: Option[KeyValueGroupedDataset[Row, Any]] = Option(initial).map { frame =>
      GroupFunctions
        .grouped(frame, keys)
        .mapValues(row => Wire.read(scriptOf(row).head(2), stateType))(encoder)
    }
    val player = new Player(run, StructType(keys.map(input.schema(_))), stateType, mailbox)
    GroupFunctions.call(GroupFunctions.grouped(input, keys), run, initialState, encoder, Output)(player.call)
  }

  /** The encoder that a Scala program would use: a primitive one for Int and Long. */
  private def encoderOf(kind: DataType): Encoder[Any] = {
    val encoder: Encoder[_] = kind match {
      case IntegerType => Encoders.scalaInt
      case LongType => Encoders.scalaLong
      case _ =>
        val wrapper: StructType = new StructType().add("value", kind)
        RowEncoder.encoderFor(wrapper).asInstanceOf[StructEncoder[Row]].fields.head.enc
    }
    encoder.asInstanceOf[Encoder[Any]]
  }

  private def scriptOf(row: Row): List[JValue] = parse(row.getAs[String]("script")).children

  private class Player(run: JValue, keyType: StructType, stateType: DataType, mailbox: String)
      extends Serializable {

    /** Each operation runs only as the output is read, as in a generator. */
    def call(keyRow: Row, input: Iterator[Row], state: GroupState[Any]): Iterator[Row] = {
      val key = JArray(Wire.write(keyRow, keyType).children)
      val now: Long = state.getCurrentProcessingTimeMs()
      // Spark promises no order of rows within a key.
      val rows: List[Row] = input.toList.sortBy(_.getAs[Long]("id"))
      val script: List[JValue] = if (state.hasTimedOut) scriptOfTimer(key, now) else rows.flatMap(scriptOf)
      val results = List.newBuilder[JValue]
      val output: Iterator[Row] = script.iterator.flatMap { op =>
        if (op(1) == JString("crash") && Files.exists(Path.of(mailbox, "crash")))
          throw new RuntimeException("[PLANTED_CRASH]")
        results += Operations.play(state, stateType, op)
        Option.when(op(1) == JString("emit"))(Row(Wire.text(op(2)), new Timestamp(Wire.long(op(3)))))
      }
      def log(): Iterator[Row] = {
        val call = JObject(
          "call" -> JString(if (state.hasTimedOut) "timer" else "rows"),
          "key" -> key,
          "clocks" -> JArray(List(JInt(now))),
          "rows" -> JArray(rows.map(row => JInt(row.getAs[Long]("id")))),
          "results" -> JArray(results.result()))
        val file = Path.of(mailbox, s"calls.${TaskContext.getPartitionId()}")
        Files.writeString(file, compact(call) + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND)
        Iterator.empty
      }
      if (script.exists(_(1) == JString("returnNull"))) null else output ++ log()
    }

    private def scriptOfTimer(key: JValue, now: Long): List[JValue] =
      (run \ "onTimer").children.find(_(0) == key).toList.flatMap { entry =>
        val scripts: List[JValue] = entry(1).children
        scripts((now % scripts.length).toInt).children
      }
  }
}
