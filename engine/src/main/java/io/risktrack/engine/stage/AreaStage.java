package io.risktrack.engine.stage;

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
  public long stepLength() {
    return Math.max(1, Math.round(options.scan() * Times.SECOND));
  }

  @Override
  public int maxPerStep() {
    return options.mostDetections();
  }

  @Override
  public boolean mayReject() {
    return true;
  }

  @Override
  public void step(Area<Reading> area, String name, List<Reading> readings, StageOutput out) {
    StepListener listener = new StepListener(name);
    associator.step(area, readings.get(readings.size() - 1).time(), readings, listener);
    out.clutter(model, readings.size() - listener.assigned.size());
    listener.send(out);
  }

  /** The area keeps its count of tracks, so that no id is ever used twice. */
  @Override
  public boolean expire(Area<Reading> area, String name, long last, StageOutput out) {
    StepListener listener = new StepListener(name);
    associator.endAll(area, last, listener);
    listener.send(out);
    return false;
  }

  /** Gathers a step's results, so that each track gets them in order of time. */
  private final class StepListener implements Associator.Listener<Reading> {
    private final String prefix;
    private final List<Envelope> confirmed = new ArrayList<>();
    private final List<Envelope.Delivery> assigned = new ArrayList<>();
    private final List<Envelope> ended = new ArrayList<>();

    StepListener(String area) {
      prefix = area.isEmpty() ? "T" : area + "/T";
    }

    @Override
    public void confirmed(long track, long time) {
      confirmed.add(new Envelope.Event(model.name(), prefix + track, time, false));
    }

    @Override
    public void assigned(long track, Reading reading) {
      assigned.add(new Envelope.Delivery(model.name(), prefix + track, false, reading));
    }

    @Override
    public void ended(long track, long time) {
      ended.add(new Envelope.Event(model.name(), prefix + track, time, true));
    }

    void send(StageOutput out) {
      assigned.sort(Comparator.comparingLong(delivery -> delivery.reading().time()));
      confirmed.forEach(out::forward);
      assigned.forEach(out::forward);
      ended.forEach(out::forward);
    }
  }
}
