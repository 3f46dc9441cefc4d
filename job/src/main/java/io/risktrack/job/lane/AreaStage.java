package io.risktrack.job.lane;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.Area;
import io.risktrack.association.AssociationOptions;
import io.risktrack.association.Associator;
import io.risktrack.association.Detection;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.text.Times;
import io.risktrack.sensor.Measurement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Assigns areas' raw detections to tracks, for one model. Use one for each thread. */
public final class AreaStage implements Stage<Area<Reading>> {
  private final Model model;
  private final AssociationOptions options;
  private final Associator<Reading> associator;

  /** The model must have an association section. */
  public AreaStage(Model model) {
    this.model = model;
    this.options = requireNonNull(model.association());
    this.associator = new Associator<>(options, this::detection);
  }

  private @Nullable Detection<Reading> detection(Reading reading) {
    Measurement measurement = model.stations().measurement(reading);
    return measurement == null
        ? null
        : new Detection<>(reading.time(), reading.sensor(), measurement, reading);
  }

  @Override
  public Model model() {
    return model;
  }

  @Override
  public Area<Reading> create() {
    return new Area<>();
  }

  @Override
  public long grain() {
    return Math.max(1, Math.round(options.scan() * Times.SECOND));
  }

  @Override
  public int mostInStep() {
    return options.mostDetections();
  }

  @Override
  public boolean mayRefuse() {
    return true;
  }

  @Override
  public void step(Area<Reading> area, String name, List<Reading> readings, Outputs out) {
    Relay relay = new Relay(name);
    associator.step(area, readings.get(readings.size() - 1).time(), readings, relay);
    out.clutter(model, readings.size() - relay.assigned.size());
    relay.send(out);
  }

  /** The area keeps its count of tracks, so that no id is ever used twice. */
  @Override
  public boolean expire(Area<Reading> area, String name, long last, Outputs out) {
    Relay relay = new Relay(name);
    associator.endAll(area, last, relay);
    relay.send(out);
    return false;
  }

  /** Gathers a step's results, so that each track gets them in order of time. */
  private final class Relay implements Associator.Listener<Reading> {
    private final String prefix;
    private final List<Parcel> confirmed = new ArrayList<>();
    private final List<Parcel.Delivery> assigned = new ArrayList<>();
    private final List<Parcel> ended = new ArrayList<>();

    Relay(String area) {
      prefix = area.isEmpty() ? "T" : area + "/T";
    }

    @Override
    public void confirmed(long track, long time) {
      confirmed.add(new Parcel.Event(model.name(), prefix + track, time, false));
    }

    @Override
    public void assigned(long track, Reading reading) {
      assigned.add(new Parcel.Delivery(model.name(), prefix + track, false, reading));
    }

    @Override
    public void ended(long track, long time) {
      ended.add(new Parcel.Event(model.name(), prefix + track, time, true));
    }

    void send(Outputs out) {
      assigned.sort(Comparator.comparingLong(delivery -> delivery.reading().time()));
      confirmed.forEach(out::forward);
      assigned.forEach(out::forward);
      ended.forEach(out::forward);
    }
  }
}
