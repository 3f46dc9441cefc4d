package io.risktrack.analysis.simulate;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.math.Seeds;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.ejml.simple.SimpleMatrix;

/** The true offsets of the simulated sensors that a model says must be calibrated. */
final class Misalignments {
  private final Map<String, Map<String, Double>> bySensor = new TreeMap<>();
  private final long seed;

  Misalignments(long seed) {
    this.seed = seed;
  }

  /** Adds a sensor's offsets to its record. Each is drawn once, with the model's sigma. */
  void apply(SpatialReports.Post post, Row row) {
    if (post.station().calibration().unknown().length > 0) {
      bySensor
          .computeIfAbsent(post.name(), name -> draw(post))
          .forEach(
              (name, offset) -> {
                if (name.equals(Columns.TIME)) {
                  row.time(row.time() + Math.round(offset * Times.SECOND));
                } else if (row.has(name)) {
                  double value = row.get(name) + offset;
                  row.set(
                      name,
                      switch (name) {
                        case Row.BEARING, Row.COURSE -> Angles.compass(value);
                        case Row.RANGE, Row.SPEED -> Math.abs(value);
                        default -> value;
                      });
                }
              });
    }
  }

  private Map<String, Double> draw(SpatialReports.Post post) {
    Sampler sampler = new Sampler(Seeds.of(seed, post.name()));
    Map<String, Double> offsets = new LinkedHashMap<>();
    double[] sigmas = post.station().calibration().unknown();
    for (int i = 0; i < sigmas.length; i++) {
      if (sigmas[i] > 0) {
        offsets.put(
            post.station().offsets().get(i).name(),
            sampler.around(new double[1], SimpleMatrix.diag(sigmas[i] * sigmas[i]))[0]);
      }
    }
    return offsets;
  }

  /** Those of the sensors that have reported, by sensor and by value. */
  Map<String, Map<String, Double>> drawn() {
    return bySensor;
  }
}
