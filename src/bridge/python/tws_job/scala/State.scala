package twshost

import java.time.Duration

import scala.collection.mutable
import scala.jdk.CollectionConverters._

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.sql.streaming.{StatefulProcessorHandle, TTLConfig}

/** The variables and timers of a processor in one task. */
final class State(handle: StatefulProcessorHandle) extends Performer {
  private val timers: Variable = new Timers(handle)
  private val variables = mutable.Map.empty[String, Variable]

  /** By handler: the names of what Node expects to read. Null stands for the timers. */
  private val expected = mutable.Map.empty[String, Seq[JsonNode]]

  def write(operation: JsonNode): Unit = {
    val argument = argumentsOf(operation)
    operation.get(1).textValue match {
      case "declare"    => variables.update(argument(0).textValue, declare(argument))
      case "drop"       => handle.deleteIfExists(argument(0).textValue)
      case "send_ahead" => expected.update(argument(0).textValue, argument(1).asScala.toSeq)
      case method       => named(operation.get(0)).write(method, argument)
    }
  }

  def read(operation: JsonNode): Either[JsonNode, Iterator[JsonNode]] =
    named(operation.get(0)).read(operation.get(1).textValue, argumentsOf(operation))

  /** What the handler is expected to read, as [name, items] pairs. Node has to ask for a large collection. */
  def ahead(handler: String): String = Values.text(Values.array(for {
    name <- expected.getOrElse(handler, Nil)
    items = Child.nextPart(named(name).items, State.MostAhead + 1)
    if items.length <= State.MostAhead
  } yield Values.array(Seq(name, Values.array(items)))))

  private def named(name: JsonNode): Variable = if (name.isNull) timers else variables(name.textValue)

  private def argumentsOf(operation: JsonNode): Int => JsonNode = at => operation.get(at + 2)

  private def declare(argument: Int => JsonNode): Variable = {
    val (name, ttlMs) = (argument(0).textValue, argument(4).longValue)
    val valueType = Values.storable(Values.structOf(argument(2)))
    val ttl = if (ttlMs == 0) TTLConfig.NONE else TTLConfig(Duration.ofMillis(ttlMs))
    val values = Values.encoderOf(valueType)
    argument(1).textValue match {
      case "ValueState" => new ValueVariable(handle.getValueState(name, values, ttl), valueType)
      case "ListState"  => new ListVariable(handle.getListState(name, values, ttl), valueType)
      case _ =>
        val keyType = Values.storable(Values.structOf(argument(3)))
        new MapVariable(handle.getMapState(name, Values.encoderOf(keyType), values, ttl), keyType, valueType)
    }
  }
}

object State {
  private val MostAhead: Int = 32
}
