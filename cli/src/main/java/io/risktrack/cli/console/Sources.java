package io.risktrack.cli.console;

import io.risktrack.formats.log.Log;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.log.ReadOptions;
import io.risktrack.formats.log.SocketLog;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.stream.Stream;

/** The logs and sockets of a command that passes each record on as it arrives. */
public final class Sources implements AutoCloseable {
  private final LogSet files;
  private final List<SocketLog> sockets;

  public Sources(List<String> names, ReadOptions options) {
    files =
        LogSet.streamed(
            names.stream().filter(name -> !SocketLog.isAddress(name)).toList(), options);
    sockets =
        names.stream()
            .filter(SocketLog::isAddress)
            .map(name -> new SocketLog(name, options))
            .toList();
  }

  /** Whether any of them may go on for ever. */
  public boolean isLive() {
    return !sockets.isEmpty() || files.hasFeed();
  }

  public double progress() {
    return files.progress();
  }

  /** Reads the files in turn, and all the sockets beside them until Ctrl-C or a failure. */
  public void read(CountingSink sink) throws IOException, InterruptedException {
    if (sockets.isEmpty()) {
      files.read(sink);
      return;
    }
    Interrupt interrupt = Interrupt.listen();
    Executor ownThread = task -> new Thread(task, "feed").start();
    List<CompletableFuture<Void>> readers =
        Stream.<Log>concat(Stream.of(files), sockets.stream())
            .map(log -> CompletableFuture.runAsync(() -> log.read(sink), ownThread))
            .toList();
    boolean failed = false;
    while (!failed && !interrupt.await(100)) {
      failed = readers.stream().anyMatch(CompletableFuture::isCompletedExceptionally);
    }
    closeSockets();
    try {
      // A pipe cannot be closed, and need never end.
      readers.get(0).getNow(null);
      readers.stream().skip(1).forEach(CompletableFuture::join);
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private void closeSockets() throws IOException {
    for (SocketLog socket : sockets) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    closeSockets();
    files.close();
  }
}
