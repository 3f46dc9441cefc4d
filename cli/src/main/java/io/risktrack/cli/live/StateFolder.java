package io.risktrack.cli.live;

import io.risktrack.cli.console.Failure;
import io.risktrack.formats.InputException;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The folder of `run --state`, which only one process may have at a time. */
public final class StateFolder implements AutoCloseable {
  private static final String METADATA = "_metadata";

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

  public Path broker() {
    return root.resolve("kafka");
  }

  Path checkpoints() {
    return root.resolve("checkpoints");
  }

  Path savepoints() {
    return root.resolve("savepoints");
  }

  /** The newest complete checkpoint or savepoint. Their ids go on rising from run to run. */
  public Optional<Path> latest() throws IOException {
    Path latest = null;
    long highest = -1;
    for (Path parent : List.of(checkpoints(), savepoints())) {
      try (Stream<Path> files =
          Files.find(parent, 3, (path, attributes) -> path.endsWith(METADATA))) {
        for (Path metadata : files.toList()) {
          long id = id(metadata);
          latest = id > highest ? metadata.getParent() : latest;
          highest = Math.max(highest, id);
        }
      }
    }
    return Optional.ofNullable(latest);
  }

  /** The id follows a magic number and a version. Flink renames the file into place once whole. */
  private static long id(Path metadata) throws IOException {
    try (DataInputStream in = new DataInputStream(Files.newInputStream(metadata))) {
      in.readLong();
      return in.readLong();
    } catch (EOFException e) {
      throw new Failure(
          metadata
              + " is cut short, so the job cannot resume from it. Restore the folder from a backup,"
              + " or remove it to start afresh");
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
