package io.risktrack.engine.replay;

import java.util.function.DoubleSupplier;

/** Receives remarks and progress from long work. */
@FunctionalInterface
public interface Progress {
  /** Something that the user should know, such as an assumption that was made. */
  void say(String remark);

  /** Starts to show how far some work has got, from 0 to 1. The share may be read by any thread. */
  default Status progress(String what, DoubleSupplier share) {
    return () -> {};
  }

  /** A display of progress, which lasts until it is closed. */
  interface Status extends AutoCloseable {
    @Override
    void close();
  }
}
