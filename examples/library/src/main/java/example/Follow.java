package example;

import io.risktrack.filter.Constraint;
import io.risktrack.filter.Filter;
import io.risktrack.filter.Risk;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.kalman.KalmanFilters;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.track.Track;
import io.risktrack.track.TrackPolicy;
import io.risktrack.track.Tracker;
import java.util.List;

/** Follows one boat, with no Flink and no files. */
public final class Follow {
  private Follow() {}

  public static void main(String[] arguments) {
    Prior prior = new FirstMeasurement(new double[] {0, 0, 10, 10}, null);
    StateSpace space = StateSpace.of(new ConstantVelocity(0.05), prior, Risk.of(0.3));
    Filter filter = KalmanFilters.of(space, new Constraint(Constraint.Mode.MIXED, 0.9, 20));
    Instrument gps = Instrument.plain("gps", PlanarSensor.of(PlanarSensor.Kind.POSITION, 5, 5), 4);

    Tracker tracker = new Tracker("harbour", 4, filter, TrackPolicy.DEFAULT);
    Track track = new Track();
    for (int second = 0; second < 20; second++) {
      Measurement fix = Measurement.of(gps, Place.ORIGIN, 3.0 * second, 100);
      tracker.step(
          track,
          "boat",
          second * 1_000_000L,
          List.of(fix),
          (time, estimate) ->
              System.out.println(
                  "x = " + Math.round(estimate.mean()[0]) + " m, " + estimate.verdict()));
    }
  }
}
