package io.risktrack.engine.replay;

import io.risktrack.filter.Estimate;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.log.Log;
import io.risktrack.formats.log.LogSink;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.math.Angles;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.motion.MarkovChain;
import io.risktrack.score.Errors;
import io.risktrack.score.Series;
import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** The true states of targets, in one model's frame and terms. */
public final class GroundTruth {
  private final Model model;

  /** The components of the model's state that the truth gives, and their names in rows. */
  private List<String> components = List.of();

  private List<String> fields = List.of();
  private final Map<String, Series> values = new TreeMap<>();

  /** For a chain whose truth has labels, the index of a state with the label. */
  private final Map<String, Series> cells = new TreeMap<>();

  private GroundTruth(Model model) {
    this.model = model;
  }

  /** It has no targets if the files have nothing that this model estimates. */
  public static GroundTruth read(Log files, Model model, Progress progress) {
    GroundTruth truth = new GroundTruth(model);
    RejectCounts rejects = new RejectCounts();
    files.read(
        new LogSink() {
          @Override
          public void row(Row row, SourceRecord source) {
            truth.add(row);
          }

          @Override
          public void reject(Reject reject) {
            rejects.add(reject);
          }
        });
    rejects.show(progress);
    truth.values.replaceAll((target, series) -> series.sorted());
    truth.cells.replaceAll((target, series) -> series.sorted());
    return truth;
  }

  private void add(Row row) {
    Frame frame = model.frame();
    if (frame != null && !row.has(Row.X) && Math.abs(row.get(Row.LAT)) <= 90 && row.has(Row.LON)) {
      Place place = frame.project(row.get(Row.LAT), row.get(Row.LON)).place();
      row.put(Row.X, place.x()).put(Row.Y, place.y());
    }
    if (model.perTrack()) {
      // Longitudes run on past 180, so that the line between two rows goes the short way.
      String name = Objects.requireNonNullElse(row.target(), "");
      Series earlier = values.get(name);
      double last = earlier == null ? 0 : earlier.get(earlier.size() - 1)[0];
      row.set(Row.X, last + Angles.wrap(row.get(Row.LON) - last, 360)).set(Row.Y, row.get(Row.LAT));
    }
    if (!row.has(Row.Z) && row.has(Row.ALTITUDE)) {
      row.set(Row.Z, row.get(Row.ALTITUDE));
    }
    if (values.isEmpty()) {
      components = model.state().stream().filter(name -> row.has(Columns.fieldOf(name))).toList();
      components =
          components.containsAll(List.of(Row.X, Row.Y))
              ? components.contains(Row.Z) && model.isTall()
                  ? List.of(Row.X, Row.Y, Row.Z)
                  : List.of(Row.X, Row.Y)
              : components;
      fields = components.stream().map(Columns::fieldOf).toList();
    }
    String target = Objects.requireNonNullElse(row.target(), "");
    double[] given = fields.stream().mapToDouble(row::get).toArray();
    if (given.length > 0 && Arrays.stream(given).allMatch(Double::isFinite)) {
      values.computeIfAbsent(target, name -> new Series(given.length)).add(row.time(), given);
    }
    int cell = cell(row);
    if (cell >= 0) {
      cells.computeIfAbsent(target, name -> new Series(1)).add(row.time(), cell);
    }
  }

  /** A chain's true state: by `label`, or by columns of 0 and 1 that are named after labels. */
  private int cell(Row row) {
    if (!(model.dynamics() instanceof MarkovChain chain)) {
      return -1;
    }
    if (row.label() != null) {
      return chain.labels().indexOf(row.label());
    }
    for (int i = 0; chain.size() <= 64 && i < chain.size(); i++) {
      double flag = row.get(chain.labels().get(i).toLowerCase(Locale.ROOT));
      String label = chain.labels().get(i);
      List<String> others =
          chain.labels().stream().filter(other -> !other.equals(label)).distinct().toList();
      if (flag == 1 || (flag == 0 && others.size() == 1)) {
        return flag == 1 ? i : chain.labels().indexOf(others.get(0));
      }
    }
    return -1;
  }

  /** The names of the components that {@link #at} gives. A chain's truth may have only labels. */
  public List<String> components() {
    return components;
  }

  /** The true values. If each track has its own frame, x and y are a longitude and a latitude. */
  public Map<String, Series> byTarget() {
    return values;
  }

  boolean isEmpty() {
    return values.isEmpty() && cells.isEmpty();
  }

  /** The true values at a time, or null if they are not known. */
  public double @Nullable [] at(String target, long time) {
    return find(values, target, time);
  }

  /** Truth that names no target is every target's. A chain holds its state between two rows. */
  private double @Nullable [] find(Map<String, Series> all, String target, long time) {
    Series series = all.getOrDefault(target, all.get(""));
    double[] between = series == null ? null : series.at(time);
    return series != null && between != null && model.dynamics() instanceof MarkovChain
        ? series.get(series.floor(time))
        : between;
  }

  /** The index of a chain's true state at a time, or −1. Values count as the state nearest them. */
  public int cellAt(String target, long time) {
    double[] cell = find(cells, target, time);
    double[] given = at(target, time);
    if (cell != null || given == null || !(model.dynamics() instanceof MarkovChain chain)) {
      return cell == null ? -1 : (int) cell[0];
    }
    return LogWeights.indexOfMax(
        Arrays.stream(chain.values()).mapToDouble(state -> -error(state, given).normF()).toArray());
  }

  /**
   * Adds an estimate's error, and for a typed-out chain 1 or 0 for its label, as far as they are
   * known.
   */
  public void judge(TargetEstimate result, Errors errors, DoubleSummaryStatistics labels) {
    Estimate estimate = result.estimate();
    String target = result.target();
    long time = result.time();
    double[] given = at(target, time);
    Frame frame = result.frame();
    if (given != null && frame != null && model.perTrack()) {
      Place place = frame.project(given[1], given[0]).place();
      given = given.clone();
      given[0] = place.x();
      given[1] = place.y();
    }
    if (given != null) {
      errors.add(error(estimate.mean(), given), covariance(estimate));
    }
    if (model.dynamics() instanceof MarkovChain chain
        && chain.lattice() == null
        && cellAt(target, time) >= 0) {
      labels.accept(
          chain.labels().get(cellAt(target, time)).equals(chain.labels().get(estimate.cell()))
              ? 1
              : 0);
    }
  }

  /** A state less the true values, over the components that the truth has. */
  private SimpleMatrix error(double[] state, double[] truth) {
    double wrap = model.dynamics() instanceof MarkovChain chain ? chain.circumference() : 0;
    SimpleMatrix error = new SimpleMatrix(truth.length, 1);
    for (int i = 0; i < truth.length; i++) {
      double plain = state[model.state().indexOf(components().get(i))] - truth[i];
      error.set(i, wrap > 0 ? Angles.wrap(plain, wrap) : plain);
    }
    return error;
  }

  /** The part of an estimate's covariance that goes with {@link #error}. */
  private @Nullable SimpleMatrix covariance(Estimate estimate) {
    int[] index = components().stream().mapToInt(model.state()::indexOf).toArray();
    SimpleMatrix part = Matrices.zeros(index.length);
    for (int i = 0; i < index.length * index.length; i++) {
      part.set(
          i,
          estimate
              .covariance()[
              index[i / index.length] * model.state().size() + index[i % index.length]]);
    }
    return estimate.hasCovariance() ? part : null;
  }
}
