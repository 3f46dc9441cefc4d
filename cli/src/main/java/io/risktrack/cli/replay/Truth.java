package io.risktrack.cli.replay;

import io.risktrack.cli.console.Terminal;
import io.risktrack.filter.Estimate;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.log.LogSink;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Original;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Angles;
import io.risktrack.math.Logs;
import io.risktrack.math.Matrices;
import io.risktrack.motion.MarkovChain;
import io.risktrack.score.Series;
import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** The true states of targets, in one model's frame and terms. */
public final class Truth {
  private final Model model;

  /** The components of the model's state that the truth gives; for a chain's labels, none. */
  private List<String> components = List.of();

  /** The names under which rows give those components. */
  private List<String> fields = List.of();

  private final Map<String, Series> byTarget = new TreeMap<>();
  private boolean labelled;

  private Truth(Model model) {
    this.model = model;
  }

  /** It has no targets if the files have nothing that this model estimates. */
  public static Truth read(LogSet files, Model model, Terminal terminal) {
    Truth truth = new Truth(model);
    RejectTally rejects = new RejectTally();
    files.read(
        new LogSink() {
          @Override
          public void row(Row row, Original original) {
            truth.add(row);
          }

          @Override
          public void reject(Reject reject) {
            rejects.add(reject);
          }
        });
    rejects.show(terminal);

    truth.byTarget.replaceAll((target, series) -> series.sorted());
    return truth;
  }

  private void add(Row row) {
    Frame frame = model.frame();
    if (frame != null && !row.has(Row.X) && Math.abs(row.get(Row.LAT)) <= 90 && row.has(Row.LON)) {
      Place place = frame.project(row.get(Row.LAT), row.get(Row.LON)).place();
      row.put(Row.X, place.x()).put(Row.Y, place.y());
    }
    if (byTarget.isEmpty()) {
      labelled = cell(row) >= 0;
      components =
          labelled
              ? List.of()
              : model.state().stream().filter(name -> row.has(Columns.fieldOf(name))).toList();
      components =
          components.containsAll(List.of(Row.X, Row.Y)) ? List.of(Row.X, Row.Y) : components;
      fields = components.stream().map(Columns::fieldOf).toList();
    }
    double[] values =
        labelled ? new double[] {cell(row)} : fields.stream().mapToDouble(row::get).toArray();
    if (values.length > 0
        && Arrays.stream(values).allMatch(Double::isFinite)
        && (!labelled || values[0] >= 0)) {
      byTarget
          .computeIfAbsent(
              Objects.requireNonNullElse(row.target(), ""), target -> new Series(values.length))
          .add(row.time(), values);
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
      if (flag == 1 || (flag == 0 && chain.size() == 2)) {
        return flag == 1 ? i : 1 - i;
      }
    }
    return -1;
  }

  /** The names of the components that {@link #at} gives. */
  public List<String> components() {
    return labelled ? model.state() : components;
  }

  public Map<String, Series> byTarget() {
    return byTarget;
  }

  /** Truth that names no target is every target's. */
  private @Nullable Series of(String target) {
    return byTarget.getOrDefault(target, byTarget.get(""));
  }

  /** The true values at a time, or null if they are not known. */
  public double @Nullable [] at(String target, long time) {
    Series series = of(target);
    if (series == null || !(model.dynamics() instanceof MarkovChain chain)) {
      return series == null ? null : series.at(time);
    }
    double[] held = series.at(time) == null ? null : series.get(series.floor(time));
    return held != null && labelled ? chain.values()[(int) held[0]] : held;
  }

  /** The index of a chain's true state at a time, or −1. Values count as the state nearest them. */
  public int cellAt(String target, long time) {
    Series series = of(target);
    double[] values = at(target, time);
    if (series == null || values == null || !(model.dynamics() instanceof MarkovChain chain)) {
      return -1;
    }
    if (labelled) {
      return (int) series.get(series.floor(time))[0];
    }
    double[] closeness = new double[chain.size()];
    Arrays.setAll(closeness, i -> -error(chain.values()[i], values).normF());
    return Logs.indexOfMax(closeness);
  }

  /** A state less the true values, over the components that the truth has. */
  public SimpleMatrix error(double[] state, double[] truth) {
    MarkovChain.Lattice lattice =
        model.dynamics() instanceof MarkovChain chain ? chain.lattice() : null;
    SimpleMatrix error = new SimpleMatrix(truth.length, 1);
    for (int i = 0; i < truth.length; i++) {
      double plain = state[model.state().indexOf(components().get(i))] - truth[i];
      error.set(
          i,
          lattice != null && lattice.ring()
              ? Angles.wrap(plain, lattice.size() * lattice.spacing())
              : plain);
    }
    return error;
  }

  /** The part of an estimate's covariance that goes with {@link #error}. */
  public @Nullable SimpleMatrix covariance(Estimate estimate) {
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
