package example;

import io.risktrack.formats.model.Plugin;
import io.risktrack.formats.model.Types;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.Motion;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/** A drifting object, whose speed dies away with a time constant in seconds. */
public record Drag(double time, double density) implements Motion {
  @Override
  public List<String> state() {
    return ConstantVelocity.STATE;
  }

  @Override
  public double[] advance(double[] x, double dt) {
    double kept = StrictMath.exp(-dt / time);
    double run = time * (1 - kept);
    return new double[] {x[0] + run * x[2], x[1] + run * x[3], kept * x[2], kept * x[3]};
  }

  @Override
  public SimpleMatrix noise(double dt) {
    return new ConstantVelocity(density).noise(dt);
  }

  /** Lets model files say {@code type: drag}. */
  public static final class Registration implements Plugin {
    @Override
    public void register(Types types) {
      types.motion(
          "drag",
          List.of("time", "noise"),
          (motion, state) ->
              new Drag(
                  motion.need("time", "300").positive(), motion.need("noise", "0.01").positive()));
    }
  }
}
