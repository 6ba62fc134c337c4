package twshost

import java.util.concurrent.TimeUnit.{MILLISECONDS, MINUTES}
import java.util.concurrent.{ConcurrentHashMap, Executors, ScheduledExecutorService}

import scala.collection.mutable
import scala.jdk.CollectionConverters._

import org.apache.spark.TaskContext

/** The Node children of one executor. Each serves one task at a time, and then stays warm for the next. */
object Children {
  private final case class Idle(child: Child, jobId: String, since: Long)

  private val MostIdleNanos: Long = MINUTES.toNanos(5)
  private val idle = mutable.ArrayBuffer.empty[Idle]
  private val busy = new ConcurrentHashMap[Child, TaskContext]().asScala
  private val cores: Int = Runtime.getRuntime.availableProcessors

  private val watcher: ScheduledExecutorService = Executors.newSingleThreadScheduledExecutor { work =>
    val thread = new Thread(work, "tws-tester children")
    thread.setDaemon(true)
    thread
  }
  watcher.scheduleWithFixedDelay(() => takeUnwanted().foreach(_.stop()), 200, 200, MILLISECONDS)

  /** A child that is the running task's until that ends. */
  def forTask(operator: Operator): Child = {
    val (task, jobId) = (TaskContext.get(), operator.jobId)
    val child = takeIdle(jobId).getOrElse(operator.startChild())
    synchronized(busy.update(child, task))
    task.addTaskCompletionListener[Unit](_ => giveBack(child, jobId))
    child
  }

  /** Whether each task and each child can have a core of its own. */
  def haveSpareCores: Boolean = 2 * busy.size <= cores

  private def takeIdle(jobId: String): Option[Child] = synchronized {
    val at = idle.lastIndexWhere(each => each.jobId == jobId && each.child.isReady)
    Option.when(at >= 0)(idle.remove(at).child)
  }

  private def giveBack(child: Child, jobId: String): Unit = {
    val isKept = synchronized {
      val isReady = busy.remove(child).nonEmpty && child.isReady
      if (isReady) idle += Idle(child, jobId, System.nanoTime())
      isReady
    }
    // On the watcher's thread, since that of a cancelled task cannot wait.
    if (!isKept) watcher.execute(() => child.stop())
  }

  /** A task that waits on a pipe does not notice that it is cancelled, until its child has gone. */
  private def takeUnwanted(): Seq[Child] = synchronized {
    val cancelled = busy.collect { case (child, task) if task.isInterrupted() => child }.toSeq
    val stale = idle.filter(each => System.nanoTime() - each.since > MostIdleNanos).toSeq
    busy --= cancelled
    idle --= stale
    cancelled ++ stale.map(_.child)
  }
}
