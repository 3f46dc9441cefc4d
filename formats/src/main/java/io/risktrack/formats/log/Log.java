package io.risktrack.formats.log;

/** Records that can be read more than once, from files or from memory. */
@FunctionalInterface
public interface Log {
  /** Hands every record to the sink, in order. */
  void read(LogSink sink);

  /** How far the present reading has got, from 0 to 1. Any thread may ask. */
  default double progress() {
    return 0;
  }
}
