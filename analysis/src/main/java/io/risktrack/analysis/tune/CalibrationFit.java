package io.risktrack.analysis.tune;

import static java.util.Objects.requireNonNull;

import io.risktrack.analysis.Recording;
import io.risktrack.engine.replay.GroundTruth;
import io.risktrack.formats.model.Calibration;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.model.Setting;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.DifferenceSensor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Fits each sensor's `scale` and `offset` to the truth. It adds a key only where the evidence is
 * plain.
 */
final class CalibrationFit {
  /** Errors last a while, so at most this many of a sensor's count as independent. */
  private static final int INDEPENDENT = 100;

  /** A term is added if it is this many of its own standard errors. */
  private static final double EVIDENT = 5;

  private static final Set<String> OFFSET = Set.of(Row.RANGE, Row.BEARING, Row.ELEVATION);

  private record Key(Station station, int field) {}

  /** A true value, and by how much the measured one exceeds it. */
  private record Pair(double truth, double error) {}

  /** The error as a slope times the truth, plus a shift; and the spread that is left. */
  private record Line(double slope, double shift, double spread) {}

  private CalibrationFit() {}

  static ModelText fit(Recording recording, GroundTruth truth) {
    Model model = recording.model();
    Map<Key, List<Pair>> pairs = new LinkedHashMap<>();
    if (!model.perTrack()
        && truth
            .components()
            .containsAll(model.isTall() ? List.of(Row.X, Row.Y, Row.Z) : List.of(Row.X, Row.Y))) {
      recording
          .targets()
          .forEach(
              (target, moments) ->
                  moments
                      .subList(0, FitStatistics.split(moments))
                      .forEach(
                          moment ->
                              gather(
                                  model,
                                  moment,
                                  state(model, truth, target, moment.time()),
                                  pairs)));
    }
    ModelText text = model.source();
    for (Map.Entry<Key, List<Pair>> entry : pairs.entrySet()) {
      text = entry.getValue().size() < 20 ? text : fit(text, entry.getKey(), entry.getValue());
    }
    return text;
  }

  /**
   * The true place, and the velocity over the second before, which a travel time needs. Null if
   * either is unknown.
   */
  private static double @Nullable [] state(
      Model model, GroundTruth truth, String target, long time) {
    double[] now = truth.at(target, time);
    double[] before = truth.at(target, time - Times.SECOND);
    if (now == null || before == null) {
      return null;
    }
    Axes axes = Axes.of(model.state());
    double[] state = new double[model.state().size()];
    for (int i = 0; i < now.length; i++) {
      state[axes.position()[i]] = now[i];
      if (axes.velocity()[i] >= 0) {
        state[axes.velocity()[i]] = now[i] - before[i];
      }
    }
    return state;
  }

  private static void gather(
      Model model,
      Recording.TimedReadings moment,
      double @Nullable [] state,
      Map<Key, List<Pair>> pairs) {
    if (state == null) {
      return;
    }
    for (Measurement measurement : moment.measurements(model)) {
      Station station =
          requireNonNull(model.stations().byName().get(measurement.instrument().name()));
      Sensor sensor = measurement.instrument().sensor();
      if (!station.isPlaced() || station.isArrival() || measurement.isAmbiguous()) {
        continue;
      }
      double[] expected = sensor.observe(state, measurement.at());
      double[] errors = sensor.difference(measurement.values(), expected);
      for (int i = 0; i < errors.length; i++) {
        String field = sensor.fields().get(i);
        if (OFFSET.contains(field) || field.equals(DifferenceSensor.FIELD)) {
          pairs
              .computeIfAbsent(
                  new Key(station, station.fields().indexOf(field)), key -> new ArrayList<>())
              .add(new Pair(expected[i], errors[i]));
        }
      }
    }
  }

  private static ModelText fit(ModelText text, Key key, List<Pair> pairs) {
    String field = key.station.fields().get(key.field);
    Setting sensor = Setting.parse(text.file(), text.text()).get("sensors").get(key.station.name());
    boolean scalable = field.startsWith(Row.RANGE);
    Line both = line(pairs, scalable, OFFSET.contains(field));
    double mean = pairs.stream().mapToDouble(Pair::truth).average().orElseThrow();
    double variance =
        pairs.stream()
            .mapToDouble(pair -> (pair.truth - mean) * (pair.truth - mean))
            .average()
            .orElseThrow();
    double limit = EVIDENT * both.spread / Math.sqrt(Math.min(pairs.size(), INDEPENDENT));
    boolean scaled =
        sensor.get("scale").get(field).isPresent()
            || Math.abs(both.slope) * Math.sqrt(variance) > limit;
    boolean shifted =
        OFFSET.contains(field)
            && (sensor.get("offset").get(field).isPresent()
                || Math.abs(line(pairs, scaled, true).shift)
                    > limit * (scaled ? Math.sqrt(1 + mean * mean / variance) : 1));
    Line line = line(pairs, scaled, shifted);
    // The readings had been corrected by the model's own figures, so the fit goes on top of those.
    Calibration before = key.station.calibration();
    double offset = before.distort(key.field, line.shift);
    double scale = before.distort(key.field, line.shift + 1 + line.slope) - offset;
    ModelText edited =
        scaled && scale > 0
            ? ModelEditor.set(
                text, List.of("sensors", key.station.name(), "scale", field), scale, 5)
            : text;
    return shifted
        ? ModelEditor.set(
            edited, List.of("sensors", key.station.name(), "offset", field), offset, 3)
        : edited;
  }

  /** Least squares, weighted again and again so that wild values lose their say. */
  private static Line line(List<Pair> pairs, boolean sloped, boolean shifted) {
    Line line = new Line(0, 0, 0);
    for (int round = 0; round < 20; round++) {
      Line last = line;
      ToDoubleFunction<Pair> miss =
          pair -> Math.abs(pair.error - last.slope * pair.truth - last.shift);
      double spread =
          Math.max(
              1e-12,
              pairs.stream().mapToDouble(miss).sorted().toArray()[pairs.size() / 2] / 0.6745);
      SimpleMatrix normal = SimpleMatrix.identity(2).scale(1e-9);
      SimpleMatrix pull = new SimpleMatrix(2, 1);
      for (Pair pair : pairs) {
        double sigmas = miss.applyAsDouble(pair) / spread;
        SimpleMatrix row = Matrices.column(sloped ? pair.truth : 0, shifted ? 1 : 0);
        normal = normal.plus(1 / (4 + sigmas * sigmas), Matrices.outer(row));
        pull = pull.plus(pair.error / (4 + sigmas * sigmas), row);
      }
      SimpleMatrix solution = Matrices.solve(normal, pull);
      line = new Line(solution.get(0), solution.get(1), spread);
    }
    return line;
  }
}
