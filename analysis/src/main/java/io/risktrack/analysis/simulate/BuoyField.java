package io.risktrack.analysis.simulate;

import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.text.Display;

/** A square field of passive buoys about the origin, each of which hears the ships near it. */
public final class BuoyField {
  public static final int USUAL_SIZE = 36;

  /** The seconds between a buoy's scans. */
  static final double INTERVAL = 2.5;

  /** In metres. */
  private static final int SPACING = 4000;

  private static final int REACH = 6000;

  private BuoyField() {}

  /** The radius within which several buoys hear every place. */
  static double radius(int buoys) {
    return Math.max(0.5, (side(buoys) - 2) / 2.0) * SPACING;
  }

  private static int side(int buoys) {
    return (int) Math.ceil(Math.sqrt(buoys));
  }

  /** The model of a field of so many buoys. */
  public static ModelText model(int buoys) {
    return model(buoys, 0);
  }

  /** The same, where each buoy's compass has an unknown error with this sigma, in degrees. */
  public static ModelText model(int buoys, double compass) {
    StringBuilder text =
        new StringBuilder(
            """
            # A field of passive buoys, which hear only bearings and do not know which ship is which.
            motion: {type: constant-velocity, noise: 0.01}
            prior: {type: first-measurement, speed: 6, range: [100, %1$s]}
            filter: {type: range-bank}
            constraint: {mode: mixed, mu: 0.7, credit: 20}
            alerts: {clear_after: 5, min_change: {velocity: 1}}
            association:
              sensors:
                "*": {range: [0, %1$s]}
            sensors:
            """
                .formatted(REACH));
    int side = side(buoys);
    String line =
        "  buoy%0"
            + String.valueOf(buoys).length()
            + "d: {type: bearing, at: [%d, %d], sigma: 1"
            + (compass > 0 ? ", calibrate: {bearing: " + Display.round(compass, 6) + "}" : "")
            + "}\n";
    for (int i = 0; i < buoys; i++) {
      int row = i / side;
      int x = SPACING * (4 * (i % side) + 2 * (row % 2) - 2 * side + 1) / 4;
      text.append(Display.format(line, i + 1, x, SPACING * (2 * row - side + 1) / 2));
    }
    return new ModelText("field.yaml", text.toString());
  }
}
