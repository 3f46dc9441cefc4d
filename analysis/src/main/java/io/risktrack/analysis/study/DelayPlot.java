package io.risktrack.analysis.study;

import io.risktrack.formats.text.Display;
import java.util.List;
import java.util.StringJoiner;

/**
 * Draws an {@link AlertStudy} as SVG: delay against the rate of false alerts, a line for each
 * detector.
 */
public final class DelayPlot {
  private static final List<String> COLOURS = List.of("#0072b2", "#d55e00", "#777777");
  private static final int RAREST = -6;
  private static final int COMMONEST = -1;
  private static final int LONGEST = 24;

  private DelayPlot() {}

  public static String svg(List<AlertStudy.Point> points) {
    StringBuilder svg =
        new StringBuilder(
            """
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 360" font-family="sans-serif" font-size="13">
            <rect width="640" height="360" fill="white"/>
            <text x="340" y="348" text-anchor="middle">Alerts for each calm step</text>
            <text transform="translate(18 160) rotate(-90)" text-anchor="middle">Mean delay, s</text>
            """);
    for (int power = RAREST; power <= COMMONEST; power++) {
      svg.append(
          Display.format(
              "<path d='M%.0f 20V305' stroke='#ddd'/><text x='%<.0f' y='324'"
                  + " text-anchor='middle'>1e%d</text>\n",
              x(power), power));
    }
    for (int delay = 0; delay <= LONGEST; delay += 4) {
      svg.append(
          Display.format(
              "<path d='M60 %.0fH610' stroke='#ddd'/><text x='52' y='%<.0f' dy='4'"
                  + " text-anchor='end'>%d</text>\n",
              y(delay), delay));
    }
    List<String> detectors = points.stream().map(AlertStudy.Point::detector).distinct().toList();
    for (int i = 0; i < detectors.size(); i++) {
      String colour = COLOURS.get(i);
      StringJoiner line = new StringJoiner(" ");
      for (AlertStudy.Point point : points) {
        if (point.detector().equals(detectors.get(i)) && point.rate() > 0) {
          double x = x(StrictMath.log10(point.rate()));
          line.add(Display.format("%.0f,%.0f", x, y(point.delay())));
          svg.append(
              Display.format(
                  "<circle cx='%.0f' cy='%.0f' r='4' fill='%s'/>\n", x, y(point.delay()), colour));
        }
      }
      svg.append(
          Display.format(
              "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>\n"
                  + "<text x='75' y='%d' fill='%s'>● %s</text>\n",
              line, colour, 250 + 20 * i, colour, detectors.get(i)));
    }
    return svg.append("</svg>\n").toString();
  }

  private static double x(double power) {
    return 60 + 550 * (power - RAREST) / (COMMONEST - RAREST);
  }

  private static double y(double delay) {
    return 305 - 285 * delay / LONGEST;
  }
}
