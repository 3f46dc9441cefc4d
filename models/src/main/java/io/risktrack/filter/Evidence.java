package io.risktrack.filter;

import io.risktrack.gaussian.Tangent;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Instrument;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/** The measurements that a step has applied, as linear ones. */
public final class Evidence {
  private final int dimension;
  private Tangent[] tangents = {};
  private Instrument[] instruments = {};
  private int size;

  public Evidence(int dimension) {
    this.dimension = dimension;
  }

  /** The one tangent whose H′R⁻¹H is a given weight over the first components. */
  public static Evidence of(SimpleMatrix weight, int dimension) {
    Evidence evidence = new Evidence(dimension);
    SimpleMatrix root = Matrices.root(Matrices.resize(weight, dimension, dimension));
    Tangent tangent = evidence.spare();
    tangent.clear();
    for (int k = 0; k < root.getNumCols(); k++) {
      tangent.add(Matrices.elements(root.getColumn(k)), 0, new double[dimension], 1);
    }
    evidence.size++;
    return evidence;
  }

  public int size() {
    return size;
  }

  public Tangent tangent(int index) {
    return tangents[index];
  }

  Instrument instrument(int index) {
    return instruments[index];
  }

  public void clear() {
    size = 0;
  }

  /** A tangent to fill, which counts only if it is then kept. */
  public Tangent spare() {
    if (size == tangents.length) {
      tangents = Arrays.copyOf(tangents, size + 1);
      instruments = Arrays.copyOf(instruments, size + 1);
      tangents[size] = new Tangent(dimension);
    }
    return tangents[size];
  }

  public void keep(Instrument instrument) {
    instruments[size++] = instrument;
  }
}
