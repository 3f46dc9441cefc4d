package io.risktrack.cli.replay;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.Area;
import io.risktrack.cli.console.Terminal;
import io.risktrack.formats.InputException;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Original;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Router;
import io.risktrack.formats.record.Row;
import io.risktrack.job.lane.AreaStage;
import io.risktrack.job.lane.Outputs;
import io.risktrack.job.lane.Parcel;
import io.risktrack.sensor.Measurement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A log in memory, as one model's steps, for work that goes through it many times. */
public record Recording(Model model, SortedMap<String, List<Moment>> targets, boolean isCut) {
  /** A step: its time in microseconds, and its readings in order. */
  public record Moment(long time, List<Reading> readings) {
    public List<Measurement> measurements(Model model) {
      return readings.stream()
          .map(reading -> requireNonNull(model.stations().measurement(reading)))
          .toList();
    }
  }

  /** Reads a log's first readings. Raw detections are assigned to tracks, once. */
  public static Recording read(LogSet logs, Model given, int most, Terminal terminal) {
    Intake intake = new Intake(logs, List.of(given), terminal);
    Gatherer gatherer = new Gatherer(most);
    logs.read((row, original) -> intake.route(row, original, gatherer));
    Model model = intake.models().get(0);
    LaneRunner<Area<Reading>> areas = new LaneRunner<>(name -> new AreaStage(model), gatherer);
    gatherer.detections.stream().sorted(ParcelSorter.ORDER).forEach(areas);
    areas.finish();
    if (gatherer.byTarget.isEmpty()) {
      gatherer.rejects.show(terminal);
      throw new InputException("No record could be used");
    }
    return new Recording(model, gatherer.moments(), gatherer.count > most);
  }

  /** A simulation of a model, with nothing written down. */
  public static Recording simulate(Model model, Consumer<Consumer<Row>> simulation) {
    Gatherer gatherer = new Gatherer(Integer.MAX_VALUE);
    Router router = new Router(List.of(model), Router.FUTURE);
    simulation.accept(
        row ->
            router.route(
                row, new Original("", Original.LINE, 0, new byte[0]), row.time() / 1000, gatherer));
    return new Recording(model, gatherer.moments(), false);
  }

  public int steps() {
    return targets.values().stream().mapToInt(List::size).sum();
  }

  private static final class Gatherer implements Router.Routes, Outputs {
    private final int most;
    private final Map<String, SortedSet<Reading>> byTarget = new HashMap<>();
    private final List<Parcel> detections = new ArrayList<>();
    private final RejectTally rejects = new RejectTally();
    private long count;

    Gatherer(int most) {
      this.most = most;
    }

    SortedMap<String, List<Moment>> moments() {
      SortedMap<String, List<Moment>> targets = new TreeMap<>();
      byTarget.forEach(
          (target, readings) -> {
            Map<Long, List<Reading>> steps =
                readings.stream()
                    .collect(
                        Collectors.groupingBy(Reading::time, TreeMap::new, Collectors.toList()));
            targets.put(
                target,
                steps.entrySet().stream()
                    .map(step -> new Moment(step.getKey(), step.getValue()))
                    .toList());
          });
      return targets;
    }

    @Override
    public void deliver(Model model, String key, boolean detection, Reading reading) {
      Parcel parcel = new Parcel.Delivery(model.name(), key, detection, reading.withoutText());
      if (count++ >= most) {
        return;
      }
      if (detection) {
        detections.add(parcel);
      } else {
        forward(parcel);
      }
    }

    @Override
    public void forward(Parcel parcel) {
      if (parcel instanceof Parcel.Delivery delivery) {
        byTarget
            .computeIfAbsent(delivery.key(), target -> new TreeSet<>(Reading.ORDER))
            .add(delivery.reading());
      }
    }

    @Override
    public void reject(Reject reject) {
      rejects.add(reject);
    }
  }
}
