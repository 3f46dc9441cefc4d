package io.risktrack.job.state;

import io.risktrack.formats.InputException;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;

/** The checkpoints and savepoints under one folder, on any file system that Flink has. */
public final class Snapshots {
  private static final String METADATA = "_metadata";

  private final Path root;

  /** The folder is a path or a URI. */
  public Snapshots(String folder) {
    Path given = new Path(folder);
    root = given.toUri().getScheme() != null ? given : Path.fromLocalFile(new File(folder));
  }

  public String checkpoints() {
    return new Path(root, "checkpoints").toString();
  }

  public String savepoints() {
    return new Path(root, "savepoints").toString();
  }

  /** The newest complete checkpoint or savepoint. Their ids go on rising from run to run. */
  public Optional<Path> latest() throws IOException {
    NavigableMap<Long, Path> byId = new TreeMap<>();
    for (String parent : List.of(savepoints(), checkpoints())) {
      if (root.getFileSystem().exists(new Path(parent))) {
        find(new Path(parent), 3, byId);
      }
    }
    if (byId.isEmpty()) {
      return Optional.empty();
    }
    Path latest = byId.lastEntry().getValue();
    SnapshotCheck.requireWhole(new Path(latest, METADATA));
    return Optional.of(latest);
  }

  private static void find(Path folder, int depth, Map<Long, Path> byId) throws IOException {
    FileStatus[] files = folder.getFileSystem().listStatus(folder);
    if (files == null) {
      throw new InputException(
          folder + " cannot be listed, so the job cannot tell where to resume");
    }
    for (FileStatus file : files) {
      if (file.getPath().getName().equals(METADATA)) {
        byId.put(id(file.getPath()), folder);
      } else if (file.isDir() && depth > 1) {
        find(file.getPath(), depth - 1, byId);
      }
    }
  }

  /** The id follows a magic number and a version. Flink renames the file into place once whole. */
  private static long id(Path metadata) throws IOException {
    try (DataInputStream in = new DataInputStream(metadata.getFileSystem().open(metadata))) {
      in.readLong();
      return in.readLong();
    } catch (EOFException e) {
      throw SnapshotCheck.damaged(metadata, "is cut short", e);
    }
  }
}
