package io.risktrack.association;

import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.simple.SimpleMatrix;

/** One of a model's sensors as association uses it. It is immutable, so threads may share it. */
public final class SensorModel {
  private final SensorGeometry geometry;
  private final SensorOptions options;
  private final double[] sigma;

  /** W, with W R W′ = I. It turns errors into independent ones of unit variance. */
  private final double[][] whitening;

  private final double cellVolume;

  public SensorModel(SensorGeometry geometry, SensorOptions options) {
    this.geometry = geometry;
    this.options = options;
    SimpleMatrix noise = geometry.sensor().noise();
    int size = noise.getNumRows();
    sigma = IntStream.range(0, size).mapToDouble(i -> Math.sqrt(noise.get(i, i))).toArray();
    DMatrixRMaj root = noise.getDDRM().copy();
    DecompositionFactory_DDRM.chol(size, true).decompose(root);
    cellVolume =
        IntStream.range(0, size).mapToDouble(i -> root.get(i, i)).reduce(1, (a, b) -> a * b);
    TriangularSolver_DDRM.invertLower(root.data, size);
    whitening = root.get2DData();
  }

  public SensorOptions options() {
    return options;
  }

  public SensorGeometry.Locus locus() {
    return geometry.locus();
  }

  int dimensions() {
    return geometry.dimensions();
  }

  Sensor sensor() {
    return geometry.sensor();
  }

  double sigma(int field) {
    return sigma[field];
  }

  /** The number of values in a detection. */
  int size() {
    return sigma.length;
  }

  /** The volume, in the sensor's own values, of a cell one sigma wide in each. */
  double cellVolume() {
    return cellVolume;
  }

  /** See {@link SensorGeometry#locate}. */
  double[] locate(Detection<?> detection) {
    return geometry.locate(detection.values(), detection.at());
  }

  /** Roughly the metres by which a detection at this range is off. */
  double errorAt(double range) {
    double error = 0;
    for (int field = 0; field < size(); field++) {
      double period =
          sensor().fields().get(field).equals("elevation") ? 360 : sensor().period(field);
      error =
          Math.max(error, period == 0 ? sigma[field] : range * 2 * Math.PI * sigma[field] / period);
    }
    return error;
  }

  /** The place that a detection fixes. */
  Place place(Detection<?> detection) {
    double[] position = locate(detection);
    return new Place(position[0], position[1]);
  }

  /** Whether a detection may be a target's, by what the model states of the sensor's coverage. */
  public boolean mayCover(Detection<?> detection) {
    if (locus() != SensorGeometry.Locus.POINT
        || (!options.hasRange() && options.sectorWidth() == 360)) {
      return true;
    }
    return detection.sides().stream()
        .map(this::place)
        .anyMatch(
            place ->
                options.covers(place.x() - detection.at().x(), place.y() - detection.at().y(), 0)
                    > 0);
  }

  /** The sensor's tangent at a state, for any detection from that place. */
  Tangent tangent(double[] state, Place at) {
    return new Tangent(state, at);
  }

  /** A sensor linearised at one state. */
  final class Tangent {
    private final double[] point;
    private final double[] expected;
    private final double[][] rows;

    private Tangent(double[] point, Place at) {
      this.point = point;
      expected = sensor().observe(point, at);
      SimpleMatrix jacobian = sensor().jacobian(point, at);
      rows = new double[size()][point.length];
      for (int i = 0; i < rows.length; i++) {
        for (int k = 0; k <= i; k++) {
          for (int j = 0; j < point.length; j++) {
            rows[i][j] += whitening[i][k] * jacobian.get(k, j);
          }
        }
      }
    }

    /** The values that a target at this state would give. */
    double[] expected() {
      return expected;
    }

    LinearObservation of(Detection<?> detection) {
      double[] residual = sensor().difference(Arrays.copyOf(detection.values(), size()), expected);
      double[] white = new double[residual.length];
      for (int i = 0; i < white.length; i++) {
        for (int k = 0; k <= i; k++) {
          white[i] += whitening[i][k] * residual[k];
        }
      }
      return new LinearObservation(detection.time(), point, rows, white);
    }
  }
}
