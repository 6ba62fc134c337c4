package oracle

import java.sql.{Date, Timestamp}
import java.time.{Duration, LocalDateTime}
import java.util.HexFormat

import org.apache.spark.sql.Row
import org.apache.spark.sql.types._
import org.json4s._

/** Converts between a scenario's JSON values and Scala's, led by the type. Its twin is wire.py. */
object Wire {
  private val LargestSafeInteger: BigInt = BigInt(2).pow(53) - 1

  def read(wire: JValue, kind: DataType): Any = (wire, kind) match {
    case (JNull | JNothing, _) => null
    case (_, StructType(fields)) => Row.fromSeq(fields.toSeq.map(f => read(wire \ f.name, f.dataType)))
    case (_, ArrayType(element, _)) => wire.children.map(read(_, element))
    case (_, MapType(key, value, _)) =>
      (wire \ "$map").children.map(pair => read(pair(0), key) -> read(pair(1), value)).toMap
    case (JBool(value), _) => value
    case (_, ByteType) => long(wire).toByte
    case (_, ShortType) => long(wire).toShort
    case (_, IntegerType) => long(wire).toInt
    case (_, LongType) => long(wire)
    case (_, FloatType) => double(wire).toFloat
    case (_, DoubleType) => double(wire)
    case (_, _: DecimalType) => new java.math.BigDecimal(text(wire))
    case (_, BinaryType) => HexFormat.of().parseHex(text(wire \ "$hex"))
    case (_, DateType) => Date.valueOf(text(wire))
    case (_, TimestampType) => new Timestamp(long(wire \ "$time"))
    case (_, TimestampNTZType) => LocalDateTime.parse(text(wire))
    case (_, _: DayTimeIntervalType) => Duration.ofMillis(long(wire))
    case _ => text(wire)
  }

  def write(value: Any, kind: DataType): JValue = (value, kind) match {
    case (null, _) => JNull
    case (row: Row, StructType(fields)) =>
      JObject(fields.toList.zip(row.toSeq).map { case (f, item) => f.name -> write(item, f.dataType) })
    case (items: collection.Seq[_], ArrayType(element, _)) => JArray(items.toList.map(write(_, element)))
    case (entries: collection.Map[_, _], MapType(key, item, _)) =>
      val pairs = entries.toList.map { case (k, v) => JArray(List(write(k, key), write(v, item))) }
      JObject("$map" -> JArray(pairs))
    case (flag: Boolean, _) => JBool(flag)
    case (number: java.math.BigDecimal, _) => JString(number.toPlainString)
    case (number: Number, FloatType | DoubleType) => ofDouble(number.doubleValue)
    case (number: Number, _) => ofLong(number.longValue)
    case (bytes: Array[Byte], _) => JObject("$hex" -> JString(HexFormat.of().formatHex(bytes)))
    case (instant: Timestamp, _) => JObject("$time" -> JInt(instant.getTime))
    case (time: LocalDateTime, _) =>
      JString(if (time.getSecond == 0 && time.getNano == 0) s"$time:00" else s"$time")
    case (length: Duration, _) => JInt(length.toMillis)
    case _ => JString(value.toString)
  }

  def ofLong(number: Long): JValue =
    if (BigInt(number).abs > LargestSafeInteger) JObject("$long" -> JString(number.toString))
    else JInt(number)

  def long(wire: JValue): Long = wire match {
    case JInt(number) => number.toLong
    case _ => text(wire \ "$long").toLong
  }

  def text(wire: JValue): String = wire match {
    case JString(value) => value
    case _ => throw new MatchError(wire)
  }

  private def double(wire: JValue): Double = wire match {
    case JInt(number) => number.toDouble
    case JDouble(number) => number
    case _ => text(wire \ "$double").toDouble
  }

  private def ofDouble(number: Double): JValue =
    if (number.equals(-0.0)) JObject("$double" -> JString("-0"))
    else if (number.isFinite) JDouble(number)
    else JObject("$double" -> JString(number.toString))
}
