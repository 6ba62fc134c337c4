package twshost

import java.time.format.DateTimeFormatter
import java.time.{Instant, LocalDate, LocalDateTime}
import java.util.Base64

import scala.collection.mutable
import scala.jdk.CollectionConverters._

import com.fasterxml.jackson.core.{JsonFactoryBuilder, StreamReadConstraints}
import com.fasterxml.jackson.databind.node.{ArrayNode, JsonNodeFactory}
import com.fasterxml.jackson.databind.{JsonNode, ObjectMapper}
import org.apache.spark.sql.catalyst.encoders.RowEncoder
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.types._
import org.apache.spark.sql.{Encoder, Row}

/** Converts state values and keys between Node's JSON and Spark's rows. wire.ts has the format. */
object Values {
  val json: JsonNodeFactory = JsonNodeFactory.instance

  private val mapper: ObjectMapper = {
    val anyLength = StreamReadConstraints.builder().maxStringLength(Int.MaxValue).build()
    new ObjectMapper(new JsonFactoryBuilder().streamReadConstraints(anyLength).build())
  }

  def parse(text: String): JsonNode = mapper.readTree(text)

  def text(wire: JsonNode): String = mapper.writeValueAsString(wire)

  def array(items: IterableOnce[JsonNode]): ArrayNode = {
    val result = json.arrayNode()
    items.iterator.foreach(item => result.add(item))
    result
  }

  def structOf(wire: JsonNode): StructType = DataType.fromJson(text(wire)).asInstanceOf[StructType]

  /** A processor's state can hold only a map whose keys are text. Any other is kept as its array of entries. */
  def storable(struct: StructType): StructType =
    StructType(struct.map(field => field.copy(dataType = storablePart(field.dataType))))

  private def storablePart(kind: DataType): DataType = kind match {
    case struct: StructType              => storable(struct)
    case array: ArrayType                => array.copy(elementType = storablePart(array.elementType))
    case map @ MapType(StringType, _, _) => map.copy(valueType = storablePart(map.valueType))
    case MapType(key, value, _)          => ArrayType(storable(entryOf(key, value)))
    case _                               => kind
  }

  private def entryOf(key: DataType, value: DataType): StructType =
    new StructType().add("key", key).add("value", value)

  /** With java.time's classes, which depend neither on the machine's zone nor on the Julian calendar. */
  def encoderOf(struct: StructType): Encoder[Row] = {
    val conf = new SQLConf()
    conf.setConf(SQLConf.DATETIME_JAVA8API_ENABLED, true)
    SQLConf.withExistingConf(conf)(RowEncoder.encoderFor(struct))
  }

  def toRow(wire: JsonNode, struct: StructType): Row =
    Row.fromSeq(struct.map(field => toSpark(wire.get(field.name), field.dataType)))

  private def toSpark(wire: JsonNode, kind: DataType): Any = kind match {
    case _ if wire.isNull   => null
    case StringType         => wire.textValue
    case LongType           => if (wire.isTextual) wire.textValue.toLong else wire.longValue
    case DoubleType         => toDouble(wire)
    case IntegerType        => wire.intValue
    case BooleanType        => wire.booleanValue
    case TimestampType      => Instant.ofEpochMilli(wire.longValue)
    case struct: StructType => toRow(wire, struct)
    case ArrayType(item, _) => wire.asScala.map(toSpark(_, item)).toVector
    case MapType(key, value, _) =>
      // In Node's order, since Spark compares the keys of a MapState by their bytes.
      wire.asScala
        .map(entry => toSpark(entry.get("key"), key) -> toSpark(entry.get("value"), value))
        .to(mutable.LinkedHashMap)
    case ByteType         => wire.intValue.toByte
    case ShortType        => wire.shortValue
    case FloatType        => toDouble(wire).toFloat
    case _: DecimalType   => new java.math.BigDecimal(wire.asText)
    case BinaryType       => Base64.getDecoder.decode(wire.textValue)
    case DateType         => LocalDate.parse(wire.textValue)
    case TimestampNTZType => LocalDateTime.parse(wire.textValue)
    case _                => throw unsupported(kind)
  }

  private def toDouble(wire: JsonNode): Double =
    if (wire.isTextual) wire.textValue.toDouble else wire.doubleValue

  def toNode(value: Any, kind: DataType): JsonNode = (value, kind) match {
    case (null, _)            => json.nullNode()
    case (text: String, _)    => json.textNode(text)
    case (number: Long, _)    => json.textNode(number.toString)
    case (number: Double, _)  => json.numberNode(number)
    case (number: Int, _)     => json.numberNode(number)
    case (flag: Boolean, _)   => json.booleanNode(flag)
    case (moment: Instant, _) => json.numberNode(moment.toEpochMilli)
    case (row: Row, struct: StructType) =>
      val fields = json.objectNode()
      for (at <- struct.indices) fields.replace(struct(at).name, toNode(row.get(at), struct(at).dataType))
      fields
    case (items: collection.Seq[_], ArrayType(item, _)) => array(items.iterator.map(toNode(_, item)))
    case (entries: collection.Map[_, _], MapType(keyType, valueType, _)) =>
      val entryType = entryOf(keyType, valueType)
      array(entries.iterator.map { case (key, item) => toNode(Row(key, item), entryType) })
    case (number: Byte, _)                 => json.numberNode(number)
    case (number: Short, _)                => json.numberNode(number)
    case (number: Float, _)                => json.numberNode(number.toDouble)
    case (number: java.math.BigDecimal, _) => json.textNode(number.toPlainString)
    case (bytes: Array[Byte], _)           => json.textNode(Base64.getEncoder.encodeToString(bytes))
    case (day: LocalDate, _)               => json.textNode(day.toString)
    case (time: LocalDateTime, _)          => json.textNode(DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time))
    case _                                 => throw unsupported(kind)
  }

  private def unsupported(kind: DataType): RuntimeException =
    JobError(s"A value of type ${kind.simpleString} can be neither state nor a key.")
}
