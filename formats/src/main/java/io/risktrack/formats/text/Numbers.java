package io.risktrack.formats.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as people and spreadsheets write them. */
public final class Numbers {
  private static final Set<String> ABSENT =
      Set.of("", "-", "na", "n/a", "#n/a", "nan", "null", "none", "\\n");
  private static final Pattern GROUPED_BY_COMMAS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3}){1,6}(\\.\\d*)?");
  private static final Pattern GROUPED_BY_POINTS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3}){1,6}(,\\d*)?");
  private static final Pattern GROUP_GAP = Pattern.compile("(?<=\\d)[\\h'\u2019](?=\\d{3}(?!\\d))");
  private static final Pattern SEXAGESIMAL =
      Pattern.compile(
          "([NSEW-]?)\\h*(\\d+(?:\\.\\d+)?)[°º:\\h]*(?:(?<=[°º:\\h])(\\d+(?:\\.\\d+)?)['′:\\h]*(?:(?<=['′:\\h])(\\d+(?:\\.\\d+)?)[\"″'\\h]*)?)?([NSEW]?)");
  private static final int LONGEST = 64;

  private Numbers() {}

  /** Whether the text is one of the usual ways to say that there is no value. */
  public static boolean isAbsent(String text) {
    return text.length() <= 4 && ABSENT.contains(text.toLowerCase(Locale.ROOT));
  }

  /** A plain decimal number, or NaN. */
  public static double plain(String text) {
    boolean digits = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      digits |= c >= '0' && c <= '9';
      if ((c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E') {
        return Double.NaN;
      }
    }
    try {
      return digits ? NumberInput.parseDouble(text, true) : Double.NaN;
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }

  /** The text with a decimal point, no marks between thousands and an ordinary minus sign. */
  public static String normalise(String text, boolean decimalComma) {
    if (text.length() > LONGEST) {
      return text;
    }
    String tight = GROUP_GAP.matcher(text.replace('\u2212', '-')).replaceAll("");
    if (decimalComma) {
      return (GROUPED_BY_POINTS.matcher(tight).matches() ? tight.replace(".", "") : tight)
          .replace(',', '.');
    }
    return GROUPED_BY_COMMAS.matcher(tight).matches() ? tight.replace(",", "") : tight;
  }

  /** A number in any usual spelling, or NaN. */
  public static double parse(String text, boolean decimalComma) {
    double value = decimalComma ? Double.NaN : plain(text);
    return Double.isNaN(value) ? plain(normalise(text, decimalComma)) : value;
  }

  /** Degrees with a sign for them, with minutes and seconds, or with a hemisphere; or NaN. */
  public static double degrees(String text) {
    Matcher parts =
        SEXAGESIMAL.matcher(
            text.length() > LONGEST ? "" : text.replace(',', '.').toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      return Double.NaN;
    }
    double minutes = parts.group(3) == null ? 0 : plain(parts.group(3));
    double seconds = parts.group(4) == null ? 0 : plain(parts.group(4));
    double sign = (parts.group(1) + parts.group(5)).matches(".*[SW-].*") ? -1 : 1;
    return minutes >= 60 || seconds > 60
        ? Double.NaN
        : sign * (plain(parts.group(2)) + minutes / 60 + seconds / 3600);
  }
}
