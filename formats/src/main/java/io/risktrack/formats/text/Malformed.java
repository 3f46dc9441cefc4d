package io.risktrack.formats.text;

/** One record cannot be used. The rest of its file or topic can. */
public sealed class Malformed extends RuntimeException permits NoMeasurement {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_QUOTE = 60;

  public Malformed(String cause) {
    super(cause, null, false, false);
  }

  /** Why, as a phrase. */
  public String why() {
    return String.valueOf(getMessage());
  }

  /** Someone's text, shortened and made safe to show in a message. */
  public static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return '"' + shown.replaceAll("\\p{Cc}", "?") + '"';
  }
}
