package io.risktrack.math;

/** Stable hashing, for random streams and ids that are the same on every run and machine. */
public final class Seeds {
  /** SplitMix64's increment and multipliers (Steele, Lea and Flood 2014). */
  public static final long GAMMA = 0x9E3779B97F4A7C15L;

  public static final long FIRST_MULTIPLIER = 0xBF58476D1CE4E5B9L;
  public static final long SECOND_MULTIPLIER = 0x94D049BB133111EBL;

  private Seeds() {}

  /** SplitMix64's finaliser: consecutive multiples of {@link #GAMMA} give a random stream. */
  public static long mix(long value) {
    long mixed = (value ^ (value >>> 30)) * FIRST_MULTIPLIER;
    mixed = (mixed ^ (mixed >>> 27)) * SECOND_MULTIPLIER;
    return mixed ^ (mixed >>> 31);
  }

  public static long of(long seed, String... names) {
    long hash = mix(seed + GAMMA);
    for (String name : names) {
      for (int i = 0; i < name.length(); i++) {
        hash = mix(hash + name.charAt(i));
      }
      hash = mix(hash + GAMMA);
    }
    return hash;
  }
}
