package io.risktrack.analysis.simulate;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Row;

/**
 * In a raw scene whose model fuses labels, a sensor of positions is a receiver of AIS. Three
 * targets in four report their own places to it, each at its own moments.
 */
record Transponders(Model model, Scenario scenario) {
  private static final double SECONDS = 10;
  private static final int FIRST_LABEL = 235_000_001;

  /** Whether a sensor is such a receiver. */
  boolean reportTo(Station station) {
    return model.fuses() && !scenario.labelled() && station.isPosition();
  }

  boolean isDue(int target, long time) {
    long step = Math.round((time - scenario.start()) / 1e6 / scenario.interval());
    return target % 4 != 3
        && (step + target) % Math.max(1, Math.round(SECONDS / scenario.interval())) == 0;
  }

  Row label(Row row, int target) {
    return row.target(Integer.toString(FIRST_LABEL + target))
        .text(Attributes.NAME, "SHIP " + (target + 1));
  }
}
