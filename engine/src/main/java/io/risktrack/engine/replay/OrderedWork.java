package io.risktrack.engine.replay;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Runs tasks on all cores, and hands their results to the calling thread in the order of the tasks.
 * So the outcome is the same on any number of cores. Only a few tasks are under way at a time,
 * which bounds the memory.
 */
public final class OrderedWork<T> {
  /** Memory grows with the workers, and beyond this many the calling thread is the limit. */
  private static final int WORKERS = Math.min(Runtime.getRuntime().availableProcessors(), 8);

  private static final Executor POOL = WORKERS == 1 ? Runnable::run : pool();

  private final Deque<CompletableFuture<T>> pending = new ArrayDeque<>();
  private final Consumer<T> consumer;
  private final int most;

  public OrderedWork(Consumer<T> consumer) {
    this(consumer, 2 * WORKERS);
  }

  /** At most so many tasks are still under way when a submission returns. */
  OrderedWork(Consumer<T> consumer, int most) {
    this.consumer = consumer;
    this.most = WORKERS == 1 ? 0 : most;
  }

  private static Executor pool() {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            WORKERS,
            WORKERS,
            1,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            work -> {
              Thread thread = new Thread(work, "risktrack-replay");
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  public void submit(Supplier<T> task) {
    add(CompletableFuture.supplyAsync(task, POOL));
  }

  /** The same for a task that may begin only when the one before it has ended. */
  void submitAfterLast(Supplier<T> task) {
    add(
        pending.isEmpty()
            ? CompletableFuture.supplyAsync(task, POOL)
            : pending.getLast().thenApplyAsync(earlier -> task.get(), POOL));
  }

  private void add(CompletableFuture<T> task) {
    pending.add(task);
    await(most);
  }

  /** Waits for every task, and hands over the remaining results. */
  public void finish() {
    await(0);
  }

  private void await(int left) {
    while (pending.size() > left) {
      try {
        consumer.accept(pending.remove().join());
      } catch (CompletionException e) {
        if (e.getCause() instanceof Error error) {
          throw error;
        }
        throw e.getCause() instanceof RuntimeException failure ? failure : e;
      }
    }
  }
}
