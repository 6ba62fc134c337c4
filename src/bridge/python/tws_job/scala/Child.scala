package twshost

import java.io.{BufferedReader, FileOutputStream, IOException, InputStreamReader, OutputStream}
import java.lang.ProcessBuilder.Redirect
import java.nio.charset.StandardCharsets.UTF_8
import java.nio.file.{Files, Path}
import java.util.concurrent.TimeUnit.SECONDS

import scala.collection.mutable
import scala.jdk.CollectionConverters._

import com.fasterxml.jackson.core.JsonProcessingException
import com.fasterxml.jackson.databind.JsonNode

object JobError {

  /** Not a class of this host's, which the driver's threads might not find when the error reaches them. */
  def apply(text: String): RuntimeException = new RuntimeException(s"JobError: $text")
}

/** Carries out the state calls that Node makes: [variable, method, arguments...]. */
trait Performer {
  def write(operation: JsonNode): Unit

  /** One value, or the items of a collection. */
  def read(operation: JsonNode): Either[JsonNode, Iterator[JsonNode]]
}

/** A Node process that runs the job, and speaks lines of JSON. child/link.ts is the other end. */
final class Child private (process: Process, requests: OutputStream) {
  private val replies = new BufferedReader(new InputStreamReader(process.getInputStream, UTF_8), 1 << 16)
  @volatile private var isBusy: Boolean = false

  /** False if it has died, or if a task has left it in the middle of a call. */
  def isReady: Boolean = !isBusy && process.isAlive

  /** Sends a line, and carries out Node's state calls until it answers. Gives the items of the answer. */
  def exchange(line: String, performer: Performer, polls: Boolean): Iterator[JsonNode] = {
    isBusy = true
    send(line)
    val parts = mutable.ArrayBuffer.empty[JsonNode]
    while (isBusy) {
      if (polls) pollBriefly()
      val reply = receive()
      val (kind, payload) = (reply.get(1).textValue, reply.get(2))
      reply.get(0).forEach(operation => performer.write(operation))
      if (kind == "read") answer(performer.read(payload)) else parts += payload
      isBusy = kind != "done"
    }
    parts.iterator.flatMap(_.elements.asScala)
  }

  /** Node ends by itself once its pipes are closed, even from an endless loop. */
  def stop(): Unit = {
    isBusy = true
    for (pipe <- Seq(process.getOutputStream, requests)) Child.quietly(pipe.close())
    if (!process.waitFor(2, SECONDS)) process.destroyForcibly(): Unit
  }

  private def answer(result: Either[JsonNode, Iterator[JsonNode]]): Unit = result match {
    case Left(value) => send(Values.text(value))
    case Right(items) =>
      var isFull = true
      while (isFull) {
        val page = Child.nextPart(items)
        send(Values.text(Values.array(page)))
        isFull = page.length == Child.ItemsAMessage
      }
  }

  // If Node has died, the read says so.
  private def send(line: String): Unit = Child.quietly(requests.write((line + "\n").getBytes(UTF_8)))

  private def receive(advice: String = ""): JsonNode = {
    val reply =
      try Values.parse(Option(replies.readLine()).getOrElse(throw ended(advice)))
      catch { case _: JsonProcessingException => throw ended(advice) }
    if (reply.get(1).textValue == "error") throw JobError(reply.get(2).textValue)
    reply
  }

  /** Waking a core that has gone idle takes longer than Node does to answer most calls. */
  private def pollBriefly(): Unit = Child.quietly {
    val start = System.nanoTime()
    while (!replies.ready() && System.nanoTime() - start < Child.MostPollNanos) Thread.`yield`()
  }

  private def ended(advice: String): RuntimeException = {
    stop()
    val code = process.waitFor()
    val cause = if (code > 128) s"was killed by signal ${code - 128}" else s"exited with code $code"
    JobError(s"The job's Node process $cause. What it printed is in this executor's standard error.$advice")
  }
}

object Child {
  val ItemsAMessage: Int = 2000
  private val MostPollNanos: Long = 200000

  // The JVM can hand a child only its three standard streams, and two of those belong to the job. So a shell
  // moves them aside: the requests come through a named pipe, and standard input is the lifeline.
  private val Launcher: String = """exec "$@" 3 4 5 3<"$0" 4>&1 5<&0 </dev/null >&2"""

  def start(command: String, script: Array[Byte], advice: String): Child = {
    val folder = Files.createTempDirectory("tws-")
    val (scriptFile, pipe) = (folder.resolve("job.mjs"), folder.resolve("requests"))
    try {
      Files.write(scriptFile, script)
      makePipe(pipe)
      val words = Seq("/bin/sh", "-c", Launcher, pipe.toString, command, "--enable-source-maps")
      val process = new ProcessBuilder(words :+ scriptFile.toString: _*).redirectError(Redirect.INHERIT).start()
      val child = new Child(process, new FileOutputStream(pipe.toFile))
      // Its first line says that it has loaded the job.
      child.receive(s" $advice")
      child
    } finally Seq(scriptFile, pipe, folder).foreach(Files.deleteIfExists)
  }

  /** As many items as one message holds. Iterator.take would leave the rest unusable. */
  def nextPart[Item](items: Iterator[Item], most: Int = ItemsAMessage): mutable.ArrayBuffer[Item] = {
    val part = mutable.ArrayBuffer.empty[Item]
    while (part.length < most && items.hasNext) part += items.next()
    part
  }

  private def makePipe(path: Path): Unit =
    if (new ProcessBuilder("mkfifo", path.toString).redirectError(Redirect.INHERIT).start().waitFor() != 0)
      throw JobError(s"The named pipe $path could not be made. Set java.io.tmpdir to a local folder.")

  private def quietly(work: => Unit): Unit =
    try work
    catch { case _: IOException => () }
}
