package twshost

import scala.jdk.CollectionConverters._

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.sql.Row
import org.apache.spark.sql.streaming.{ListState, MapState, StatefulProcessorHandle, ValueState}
import org.apache.spark.sql.types.StructType

/** One of Spark's variables, or its timers, under the current key. Node has checked every value. */
sealed trait Variable {
  def write(method: String, argument: Int => JsonNode): Unit

  /** All that it holds: its value if it has one, or its elements, entries or timers. */
  def items: Iterator[JsonNode]

  def read(method: String, argument: Int => JsonNode): Either[JsonNode, Iterator[JsonNode]]
}

final class ValueVariable(state: ValueState[Row], struct: StructType) extends Variable {
  def write(method: String, argument: Int => JsonNode): Unit = method match {
    case "update" => state.update(Values.toRow(argument(0), struct))
    case _        => state.clear()
  }

  def items: Iterator[JsonNode] = Option(state.get()).iterator.map(Values.toNode(_, struct))

  def read(method: String, argument: Int => JsonNode): Either[JsonNode, Iterator[JsonNode]] =
    Left(Values.toNode(state.get(), struct))
}

final class ListVariable(state: ListState[Row], struct: StructType) extends Variable {
  def write(method: String, argument: Int => JsonNode): Unit = {
    def elements: Array[Row] = argument(0).asScala.map(Values.toRow(_, struct)).toArray
    method match {
      case "put"    => state.put(elements)
      case "append" => state.appendList(elements)
      case _        => state.clear()
    }
  }

  def items: Iterator[JsonNode] = state.get().map(Values.toNode(_, struct))

  def read(method: String, argument: Int => JsonNode): Either[JsonNode, Iterator[JsonNode]] =
    if (method == "exists") Left(Values.json.booleanNode(state.exists())) else Right(items)
}

final class MapVariable(state: MapState[Row, Row], keyType: StructType, valueType: StructType)
    extends Variable {
  def write(method: String, argument: Int => JsonNode): Unit = method match {
    case "update" => state.updateValue(keyOf(argument(0)), Values.toRow(argument(1), valueType))
    case "remove" => state.removeKey(keyOf(argument(0)))
    case _        => state.clear()
  }

  def items: Iterator[JsonNode] = state.iterator().map { case (key, value) =>
    Values.array(Seq(Values.toNode(key, keyType), Values.toNode(value, valueType)))
  }

  def read(method: String, argument: Int => JsonNode): Either[JsonNode, Iterator[JsonNode]] = method match {
    case "get"    => Left(Values.toNode(state.getValue(keyOf(argument(0))), valueType))
    case "exists" => Left(Values.json.booleanNode(state.exists()))
    case _        => Right(if (argument(0).isNull) items else items.take(argument(0).intValue))
  }

  private def keyOf(wire: JsonNode): Row = Values.toRow(wire, keyType)
}

final class Timers(handle: StatefulProcessorHandle) extends Variable {
  def write(method: String, argument: Int => JsonNode): Unit = method match {
    case "register_timer" => handle.registerTimer(argument(0).longValue)
    case _                => handle.deleteTimer(argument(0).longValue)
  }

  def items: Iterator[JsonNode] = handle.listTimers().map(expiry => Values.json.numberNode(expiry))

  def read(method: String, argument: Int => JsonNode): Either[JsonNode, Iterator[JsonNode]] = Right(items)
}
