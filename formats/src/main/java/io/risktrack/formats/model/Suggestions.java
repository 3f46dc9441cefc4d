package io.risktrack.formats.model;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Says what a mistyped word may have meant. */
final class Suggestions {
  private static final int LISTED = 30;

  private Suggestions() {}

  static String among(String typed, List<String> words) {
    String word = typed.toLowerCase(Locale.ROOT);
    String all =
        "The choices are: "
            + String.join(", ", words.subList(0, Math.min(LISTED, words.size())))
            + (words.size() > LISTED ? " and " + (words.size() - LISTED) + " more" : "");
    return words.stream()
        .filter(known -> distance(word, known) <= Math.max(1, known.length() / 3))
        .min(Comparator.comparingInt(known -> distance(word, known)))
        .map(known -> "Did you mean \"" + known + "\"? " + all)
        .orElse(all);
  }

  /** Levenshtein's distance. */
  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= to.length(); j++) {
        int replace = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
