package io.risktrack.formats.asterix;

import java.util.OptionalDouble;
import java.util.OptionalLong;

/** What a radar's service messages, of category 002 or 034, have said of it. */
final class Radar {
  private static final int NORTH_MARKER = 1;
  private static final int SHORTEST_TURN = 64;
  private static final int LONGEST_TURN = 30 * 128;

  private long ticks = -1;
  private long north = -1;
  private double height = Double.NaN;

  /** Takes a service message, and gives the antenna's period in seconds if it tells one. */
  OptionalDouble hear(Report message) {
    long turn = message.has("041") ? message.unsigned("041", 0, 16) : 0;
    if (message.has("030")) {
      ticks = message.unsigned("030", 0, 24);
      if (message.has("000") && message.unsigned("000", 0, 8) == NORTH_MARKER) {
        turn = turn == 0 && north >= 0 ? ticks - north : turn;
        north = ticks;
      }
    }
    if (message.has("120")) {
      height = (double) message.signed("120", 0, 16);
    }
    return turn >= SHORTEST_TURN && turn <= LONGEST_TURN
        ? OptionalDouble.of((double) turn / 128)
        : OptionalDouble.empty();
  }

  /** The latest time of day that it gave, in 128ths of a second. */
  OptionalLong ticks() {
    return ticks < 0 ? OptionalLong.empty() : OptionalLong.of(ticks);
  }

  /** In metres, or NaN. */
  double height() {
    return height;
  }
}
