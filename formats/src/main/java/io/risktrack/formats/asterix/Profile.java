package io.risktrack.formats.asterix;

import io.risktrack.formats.text.Malformed;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A user application profile: the items that one edition of a category has, in their order. */
final class Profile {
  /** Category 001 has a second profile, for records whose item 020 says that they are tracks. */
  private static final Profile TRACKS_001 =
      new Profile(
          1,
          """
          010:2 020:x 161:2 040:4 042:4 200:4 070:2
          090:2 141:2 130:x 131:1 120:1 170:x 210:x
          050:2 080:2 100:4 060:2 030:x SP:e RFS:-
          150:1\
          """);

  /** Editions 0.23 and 0.26 of category 021 differ in the length of the position. */
  private static final String EARLY_021 =
      """
      010:2 040:2 030:3 130:%d 080:3 140:2 090:2
      210:1 230:2 145:2 150:2 151:2 152:2 155:2
      157:2 160:4 165:x 170:6 095:1 032:1 200:1
      020:1 220:2,2,2,1 146:2 148:2 110:x,r15 070:2 131:1
      -:- -:- -:- -:- -:- RE:e SP:e\
      """;

  /** Each line is one byte of the field specification. A category's current edition is first. */
  private static final Map<Integer, List<Profile>> EDITIONS =
      Stream.of(
              new Profile(
                  1,
                  """
                  010:2 020:x 040:4 070:2 090:2 130:x 141:2
                  050:2 120:1 131:1 080:2 100:4 060:2 030:x
                  150:1 -:- -:- -:- -:- SP:e RFS:-\
                  """),
              new Profile(
                  2,
                  """
                  010:2 000:1 020:1 030:3 041:2 050:x 060:x
                  070:r2 100:8 090:2 080:x -:- SP:e RFS:-\
                  """),
              new Profile(
                  10,
                  """
                  010:2 000:1 020:x 140:3 041:8 040:4 042:4
                  200:4 202:4 161:2 170:x 060:2 220:3 245:7
                  250:r8 300:1 090:2 091:2 270:x 550:1 310:1
                  500:4 280:r2 131:1 210:2 -:- SP:e RE:e\
                  """),
              new Profile(
                  20,
                  """
                  010:2 020:x 140:3 041:8 042:6 161:2 170:x
                  070:2 202:4 090:2 100:4 220:3 245:7 110:2
                  105:2 210:2 300:1 310:1 500:6,6,2 400:r1 250:r8
                  230:2 260:7 030:x 055:1 050:2 RE:e SP:e\
                  """),
              new Profile(
                  21,
                  """
                  010:2 040:x 161:2 015:1 071:3 130:6 131:8
                  072:3 150:2 151:2 080:3 073:3 074:4 075:3
                  076:4 140:2 090:x 210:1 070:2 230:2 145:2
                  152:2 200:1 155:2 157:2 160:4 165:2 077:3
                  170:6 020:1 220:2,2,2,1 146:2 148:2 110:x,r15 016:1
                  008:1 271:o 132:1 250:r8 260:7 400:1 295:1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1
                  -:- -:- -:- -:- -:- RE:e SP:e\
                  """),
              new Profile(21, EARLY_021.formatted(6)),
              new Profile(21, EARLY_021.formatted(8)),
              new Profile(
                  34,
                  """
                  010:2 000:1 030:3 020:1 041:2 050:1,-,-,1,1,2 060:1,-,-,1,1,1
                  070:r2 100:8 110:1 120:8 090:2 RE:e SP:e\
                  """),
              new Profile(
                  48,
                  """
                  010:2 140:3 020:x 040:4 070:2 090:2 130:1,1,1,1,1,1,1,1,1,1,1,1,1,1
                  220:3 240:6 250:r8 161:2 042:4 200:4 170:x
                  210:4 030:x 080:2 100:4 110:2 120:2,r6 230:2
                  260:7 055:1 050:2 065:1 060:2 SP:e RE:e\
                  """),
              new Profile(
                  62,
                  """
                  010:2 -:- 015:1 070:3 105:8 100:6 185:4
                  210:2 060:2 245:7 380:3,6,2,2,2,2,2,x,r15,2,2,7,2,2,2,2,2,2,1,8,1,6,2,1,r8,2,2,2 \
                      040:2 080:x 290:1,1,1,1,2,1,1,1,1,1
                  200:1 295:1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1 \
                      136:2 130:2 135:2 220:2 390:2,7,4,1,4,1,4,4,3,2,2,r4,6,1,7,7,2,7
                  270:x 300:1 110:1,4,6,2,2,1,1 120:2 510:x3 500:4,2,4,1,1,2,2,1 340:2,4,2,2,2,1
                  -:- -:- -:- -:- -:- RE:e SP:e\
                  """))
          .collect(Collectors.groupingBy(profile -> profile.category));

  private final int category;
  private final List<String> names = new ArrayList<>();
  private final List<Item> items = new ArrayList<>();

  /** Takes items as a name, a colon and a shape of {@link Item}. */
  private Profile(int category, String layout) {
    this.category = category;
    for (String item : layout.split("\\s+", -1)) {
      names.add(item.substring(0, item.indexOf(':')));
      items.add(Item.of(item.substring(item.indexOf(':') + 1)));
    }
  }

  /** None if the category is not read. */
  static List<Profile> editions(int category) {
    return EDITIONS.getOrDefault(category, List.of());
  }

  /** Reads the record at the buffer's position, and moves past it. Throws {@link Malformed}. */
  Report read(ByteBuffer records) {
    int start = records.position();
    Map<String, ByteBuffer> found = new HashMap<>();
    try {
      BitSet flags =
          Item.flags(records, Math.max(items.size(), category == 1 ? TRACKS_001.items.size() : 0));
      Profile profile =
          category == 1
                  && flags.get(1)
                  && records.get(records.position() + (flags.get(0) ? 2 : 0)) < 0
              ? TRACKS_001
              : this;
      for (int i = flags.nextSetBit(0); i >= 0; i = flags.nextSetBit(i + 1)) {
        int at = records.position();
        profile.items.get(i).skip(records);
        found.put(profile.names.get(i), records.slice(at, records.position() - at));
      }
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new Malformed("the record runs past the end of its block");
    }
    return new Report(category, start, records.position(), found);
  }
}
