package io.risktrack.job.state;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.Collection;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.apache.flink.runtime.state.OperatorStateHandle;
import org.apache.flink.runtime.state.StateObject;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.jspecify.annotations.Nullable;

/**
 * Finds the file that is missing or cut short in a checkpoint, which Flink itself does not name.
 */
public final class SnapshotCheck {
  /** What can be done about state that cannot be read. */
  public static final String ADVICE =
      "Restore the folder from a backup. Or move it away to start afresh, which reads the input"
          + " again and writes its output a second time";

  private SnapshotCheck() {}

  /** Throws unless a checkpoint's metadata can be read, and each of its files has its size. */
  static void requireWhole(Path metadata) throws IOException {
    CheckpointMetadata checkpoint;
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(metadata.getFileSystem().open(metadata)))) {
      checkpoint =
          Checkpoints.loadCheckpointMetadata(
              in, SnapshotCheck.class.getClassLoader(), metadata.getParent().toString());
    } catch (IOException | RuntimeException e) {
      throw damaged(metadata, "is cut short or damaged", e);
    }
    for (OperatorState operator : checkpoint.getOperatorStates()) {
      for (OperatorSubtaskState subtask : operator.getStates()) {
        for (FileStateHandle file :
            Stream.of(
                    subtask.getManagedKeyedState(),
                    subtask.getRawKeyedState(),
                    subtask.getManagedOperatorState())
                .<StateObject>flatMap(Collection::stream)
                .flatMap(SnapshotCheck::files)
                .toList()) {
          Path path = file.getFilePath();
          if (!path.getFileSystem().exists(path)) {
            throw damaged(path, "is missing", null);
          } else if (path.getFileSystem().getFileStatus(path).getLen() < file.getStateSize()) {
            throw damaged(path, "is cut short", null);
          }
        }
      }
    }
  }

  private static Stream<FileStateHandle> files(StateObject state) {
    if (state instanceof KeyGroupsStateHandle keyed) {
      return files(keyed.getDelegateStateHandle());
    } else if (state instanceof OperatorStateHandle operator) {
      return files(operator.getDelegateStateHandle());
    } else if (state instanceof IncrementalRemoteKeyedStateHandle rocks) {
      return Stream.concat(rocks.getSharedState().stream(), rocks.getPrivateState().stream())
          .flatMap(part -> files(part.getHandle()));
    }
    return state instanceof FileStateHandle file ? Stream.of(file) : Stream.empty();
  }

  static IOException damaged(Path file, String how, @Nullable Exception cause) {
    return new IOException(
        file.getPath() + " " + how + ", so the job cannot resume. " + ADVICE, cause);
  }
}
