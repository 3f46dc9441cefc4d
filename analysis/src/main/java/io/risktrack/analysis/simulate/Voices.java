package io.risktrack.analysis.simulate;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.SensorModel;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.math.Seeds;
import io.risktrack.sensor.spatial.Axes;
import org.jspecify.annotations.Nullable;

/** When each simulated target can be heard, and from how far. */
final class Voices {
  /** In turn, fading targets are heard half as often at these shares of a sensor's range. */
  private static final double[] LOUDNESS = {0.4, 0.6, 0.9};

  private static final double FALLOFF = 4;

  private final Scenario scenario;
  private final Troubles troubles;
  private final @Nullable AssociationOptions association;
  private final AssociationOptions.@Nullable Calls calls;

  /** Apart from the others, so that troubles leave the rest of a scenario as it was. */
  private final Sampler sampler;

  /** For each target, the seconds from the start to its next call. */
  private final double[] nextCall;

  private double elapsed;

  Voices(Model model, Scenario scenario, Troubles troubles) {
    this.scenario = scenario;
    this.troubles = troubles;
    association = model.association();
    calls = model.calls();
    sampler = new Sampler(Seeds.mix(scenario.seed()));
    nextCall = new double[scenario.targets()];
    if (troubles.fade()
        && (association == null
            || !association.sensors().values().stream()
                .allMatch(each -> each.options().hasRange()))) {
      throw new InputException(
          "--fade needs a model with a range for every sensor in association.sensors, as the"
              + " scenario field has");
    }
  }

  /** Begins a step. A target calls at gaps from a third of the usual one to five thirds of it. */
  void begin(int step) {
    elapsed = step * scenario.interval();
    for (int i = 0; calls != null && i < nextCall.length; i++) {
      while (nextCall[i] <= elapsed) {
        nextCall[i] += calls.interval() * sampler.uniform(1.0 / 3, 5.0 / 3);
      }
    }
  }

  private double sinceTroubles() {
    return elapsed - scenario.steps() * scenario.interval() / 3;
  }

  boolean isSilent(int target) {
    return target % 2 == 1 && sinceTroubles() >= 0 && sinceTroubles() < troubles.quiet();
  }

  /** How many false detections a jammer adds to the first sensor's scan. */
  int jam() {
    return sinceTroubles() >= 0 ? troubles.jam() : 0;
  }

  /** Whether a target's sound gets to a sensor at this range, in this step. */
  boolean reaches(int target, Station station, double range) {
    if (isSilent(target) || nextCall[target] > elapsed + scenario.interval()) {
      return false;
    }
    SensorModel sensor = sensor(station);
    if (!troubles.fade() || sensor == null) {
      return true;
    }
    double halving = LOUDNESS[target % LOUDNESS.length] * sensor.options().farthest();
    return sampler.chance(1 / (1 + StrictMath.pow(range / halving, FALLOFF)));
  }

  /** Whether reports come at any time of a step, and not all at its start. */
  boolean areSpread() {
    return calls != null || troubles.stagger();
  }

  /** The seconds from a step's start to a sensor's scan, in whole hundredths of the interval. */
  private double phase(Station station) {
    return troubles.stagger()
        ? Math.floorMod(Seeds.of(scenario.seed(), station.name()), 100) * scenario.interval() / 100
        : 0;
  }

  /** The seconds from the step's start to a target's report. An arrival adds its own travel. */
  double delay(int target, Station station, double range) {
    SensorModel sensor = sensor(station);
    return calls == null || sensor == null
        ? phase(station)
        : nextCall[target] - elapsed + (station.isArrival() ? 0 : range / sensor.waveSpeed());
  }

  /** The same for a false detection. */
  double strayDelay(Station station) {
    return calls == null ? phase(station) : sampler.uniform(0, scenario.interval());
  }

  /** A copy of a state, with any tone that a target might have. */
  double[] withAnyTone(double[] state, Axes axes) {
    double[] copy = state.clone();
    if (axes.tone() >= 0) {
      copy[axes.tone()] = sampler.uniform(100, 1000);
    }
    return copy;
  }

  private @Nullable SensorModel sensor(Station station) {
    return association == null ? null : association.sensor(station.name());
  }
}
