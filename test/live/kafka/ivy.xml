<!-- Kafka's broker, its command-line tools, and a logger. The tools that are used need only the broker's jars. -->
<ivy-module version="2.0">
  <info organisation="tws-tester" module="kafka-example" />
  <dependencies defaultconf="default->default">
    <dependency org="org.apache.kafka" name="kafka_2.13" rev="4.3.1" />
    <dependency org="org.apache.kafka" name="kafka-tools" rev="4.3.1" transitive="false" />
    <dependency org="org.apache.kafka" name="kafka-tools-api" rev="4.3.1" transitive="false" />
    <dependency org="org.slf4j" name="slf4j-simple" rev="1.7.36" />
  </dependencies>
</ivy-module>
