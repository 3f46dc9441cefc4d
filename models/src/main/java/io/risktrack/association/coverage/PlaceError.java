package io.risktrack.association.coverage;

import io.risktrack.gaussian.Tangent;

/**
 * The error, in the plane, of the place that one detection fixes.
 *
 * @param resolution the area, in m², that corresponds to one sigma of each value
 * @param variance the sum of the variances in x and y
 */
public record PlaceError(double resolution, double variance) {
  /**
   * From the first so many rows of a tangent. A third spends a part of the others on the height.
   */
  public static PlaceError of(Tangent tangent, int rows, int dimensions) {
    double xx = 0;
    double xy = 0;
    double yy = 0;
    double xz = 0;
    double yz = 0;
    double zz = 0;

    for (int k = 0; k < rows; k++) {
      Tangent.Row row = tangent.row(k);
      double x = row.slope(0);
      double y = row.slope(1);
      double z = rows < 3 || dimensions < 3 ? 0 : row.slope(2);
      xx += x * x / row.noise;
      xy += x * y / row.noise;
      yy += y * y / row.noise;
      xz += x * z / row.noise;
      yz += y * z / row.noise;
      zz += z * z / row.noise;
    }
    if (zz > 0) {
      xx -= xz * xz / zz;
      xy -= xz * yz / zz;
      yy -= yz * yz / zz;
    }
    double square = 1 / (xx * yy - xy * xy);
    return new PlaceError(Math.sqrt(square), (xx + yy) * square);
  }
}
