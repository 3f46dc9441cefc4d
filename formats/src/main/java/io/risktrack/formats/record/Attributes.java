package io.risktrack.formats.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The text that a record has beside its numbers, such as a ship's name. */
public final class Attributes {
  public static final String NAME = "name";
  public static final String CALLSIGN = "callsign";

  /** Those that a guessed model lists, if its log has them. */
  public static final List<String> USUAL = List.of(NAME, CALLSIGN);

  /** The most that a model may list, and the characters to which each is cut. */
  public static final int MOST = 32;

  public static final int LONGEST = 256;

  private static final Map<String, String> ALIASES =
      Map.of("shipname", NAME, "vesselname", NAME, "callsign", CALLSIGN);

  private Attributes() {}

  /** The key of a column, or of a name in a model, however either is spelt. */
  public static String key(String heading) {
    String plain = Columns.plain(heading).field();
    return ALIASES.getOrDefault(Columns.squeeze(plain), plain);
  }

  /** A text cut to its bound, with whole characters only. */
  public static String bounded(String text) {
    int end = Math.min(text.length(), LONGEST);
    end -= end > 0 && Character.isHighSurrogate(text.charAt(end - 1)) ? 1 : 0;
    return new String(text.substring(0, end).getBytes(UTF_8), UTF_8);
  }

  /** Later values over earlier ones. */
  public static SortedMap<String, String> merged(
      SortedMap<String, String> earlier, SortedMap<String, String> later) {
    if (earlier.isEmpty() || earlier.entrySet().containsAll(later.entrySet())) {
      return earlier.isEmpty() ? later : earlier;
    }
    SortedMap<String, String> both = new TreeMap<>(earlier);
    both.putAll(later);
    return both;
  }

  public static void write(SortedMap<String, String> attributes, DataOutput out)
      throws IOException {
    Codec.writeMap(attributes, Binary::write, Binary::write, out);
  }

  public static SortedMap<String, String> read(DataInput in) throws IOException {
    SortedMap<String, String> attributes = new TreeMap<>();
    Codec.readMap(attributes, Binary::readText, Binary::readText, in);
    return attributes;
  }
}
