package example;

import io.risktrack.formats.model.Plugin;
import io.risktrack.formats.model.Types;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/** Hears how loud a target is, in decibels, which falls with range by spherical spreading. */
public record Hydrophone(double source, double sigma) implements Sensor {
  @Override
  public List<String> fields() {
    return List.of("level");
  }

  @Override
  public double[] observe(double[] state, Place at) {
    double range = at.distance(new Place(state[0], state[1]));
    return new double[] {source - 20 * StrictMath.log10(Math.max(range, 1))};
  }

  @Override
  public SimpleMatrix noise() {
    return Matrices.column(sigma * sigma);
  }

  /** Lets model files say {@code type: hydrophone}. */
  public static final class Registration implements Plugin {
    @Override
    public void register(Types types) {
      types.sensor(
          "hydrophone",
          List.of("source", "sigma"),
          (sensor, dynamics) ->
              new Hydrophone(
                  sensor.need("source", "160").number(), sensor.need("sigma", "1").positive()));
    }
  }
}
