package example;

import io.risktrack.formats.model.Plugin;
import io.risktrack.formats.model.Setting;
import io.risktrack.formats.model.Types;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/** An active sonar. It reports an echo's bearing, and its delay in seconds after the ping. */
public record EchoSonar(double soundSpeed, double bearingSigma, double delaySigma)
    implements Sensor {
  @Override
  public List<String> fields() {
    return List.of("bearing", "delay");
  }

  @Override
  public double[] observe(double[] state, Place at) {
    Place target = new Place(state[0], state[1]);
    return new double[] {
      Angles.bearing(target.x() - at.x(), target.y() - at.y()), 2 * at.distance(target) / soundSpeed
    };
  }

  @Override
  public SimpleMatrix noise() {
    return SimpleMatrix.diag(bearingSigma * bearingSigma, delaySigma * delaySigma);
  }

  @Override
  public double period(int field) {
    return field == 0 ? 360 : 0;
  }

  /** One echo fixes a place, so this sensor can start tracks and take raw detections. */
  @Override
  public Locus locus() {
    return Locus.POINT;
  }

  @Override
  public Optional<Place> locate(double[] values, Place at) {
    return Optional.of(at.toward(values[0], values[1] * soundSpeed / 2));
  }

  /** Lets model files say {@code type: echo-sonar}. */
  public static final class Registration implements Plugin {
    @Override
    public void register(Types types) {
      types.sensor(
          "echo-sonar",
          List.of("wave_speed", "sigma"),
          (sensor, dynamics) -> {
            Setting sigma =
                sensor.need("sigma", "{bearing: 1, delay: 0.01}").allow("bearing", "delay");
            return new EchoSonar(
                sensor.need("wave_speed", "1500").positive(),
                sigma.need("bearing", "1").positive(),
                sigma.need("delay", "0.01").positive());
          });
    }
  }
}
