package twshost

import scala.jdk.CollectionConverters._

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.broadcast.Broadcast
import org.apache.spark.sql.Row
import org.apache.spark.sql.types.StructType

/** What the driver knows of a processor or a group function. _jvm_host.py writes the description. */
final class Operator(description: String, script: Broadcast[Array[Byte]], val keyType: StructType)
    extends Serializable {
  @transient private lazy val fields: JsonNode = Values.parse(description)

  /** Its node of the plan, as child/describe.ts gives it. */
  def node: JsonNode = fields.get("node")

  def settings: JsonNode = fields.get("settings")

  /** The state calls of an init that the driver has run. */
  def declarations: Iterable[JsonNode] = fields.get("declarations").asScala

  /** The same for all operators whose calls one child can serve. */
  def jobId: String = fields.get("jobId").textValue

  def startChild(): Child =
    Child.start(fields.get("command").textValue, script.value, fields.get("advice").textValue)

  def keyToNode(key: Row): String = Values.text(Values.array(keyType.indices.map { at =>
    val isText = fields.get("isKeyText").get(at).booleanValue && !key.isNullAt(at)
    if (isText) Values.parse(key.getString(at)) else Values.toNode(key.get(at), keyType(at).dataType)
  }))
}
