package io.risktrack.flink.operator;

/** Converts between watermarks, in milliseconds, and measurements' times, in microseconds. */
final class EventTime {
  /** Further from 1970 than any measurement's time can be. */
  static final long FARTHEST = 300_000_000_000_000_000L;

  /** The least watermark that stands for the end of the input. */
  static final long END = Long.MAX_VALUE - 2 * FARTHEST;

  private EventTime() {}

  /**
   * The watermark that ends an input whose latest measurement has a time. A later time gives a
   * lower watermark, so the least over all inputs, which Flink passes on, tells the latest of all.
   * That decides which targets fell silent before the end.
   */
  static long end(long latest) {
    return Long.MAX_VALUE - FARTHEST - Math.max(latest, -FARTHEST);
  }

  /** The earliest time that a measurement can still have. At the end, the latest that any had. */
  static long reached(long watermark) {
    return watermark >= END
        ? Long.MAX_VALUE - FARTHEST - watermark
        : 1000 * (Math.max(-FARTHEST / 1000, Math.min(watermark, FARTHEST / 1000)) + 1);
  }

  /** The first watermark that has reached a time; or the end, for one that is never reached. */
  static long reaching(long time) {
    return time > FARTHEST ? END : Math.floorDiv(time - 1, 1000);
  }

  /** A watermark that lets records be some microseconds older than another does. */
  static long heldBack(long watermark, long micros) {
    return watermark >= END || micros == 0
        ? watermark
        : Math.floorDiv(reached(watermark) - micros, 1000) - 1;
  }
}
