package io.risktrack.cli.live;

import io.risktrack.cli.console.Failure;
import io.risktrack.formats.InputException;
import io.risktrack.job.state.Snapshots;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** The folder of `run --state`, which only one process may have at a time. */
public final class StateFolder implements AutoCloseable {

  /** In bytes. */
  private static final long LEAST_ROOM = 4 << 20;

  private final Path root;
  private final FileChannel lock;

  public StateFolder(Path folder) {
    try {
      root = Files.createDirectories(folder).toAbsolutePath();
      lock =
          FileChannel.open(
              root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new Failure(
            folder
                + " is in use by another risktrack. Stop that one, or give --state another folder");
      }
      Files.createDirectories(checkpoints());
      Files.createDirectories(savepoints());
    } catch (IOException e) {
      throw InputException.of(folder, e);
    }
  }

  /** Whether its disk has too little room for a checkpoint or a broker's log. */
  public boolean isFull() {
    return root.toFile().getUsableSpace() < LEAST_ROOM && Files.isDirectory(root);
  }

  /** What to say then. */
  public String fullDisk() {
    return "The disk of "
        + root
        + " is full. Make room on it, and the job goes on from its last checkpoint";
  }

  public Path broker() {
    return root.resolve("kafka");
  }

  Path checkpoints() {
    return root.resolve("checkpoints");
  }

  Path savepoints() {
    return root.resolve("savepoints");
  }

  /** The newest complete checkpoint or savepoint. */
  public Optional<Path> latest() throws IOException {
    return new Snapshots(root.toString()).latest().map(path -> Path.of(path.getPath()));
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
