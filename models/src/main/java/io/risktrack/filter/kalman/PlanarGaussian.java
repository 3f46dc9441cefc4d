package io.risktrack.filter.kalman;

import io.risktrack.math.Packer;

/**
 * The Kalman filter's operations on a Gaussian over (x, y, vx, vy), unrolled and in place. The
 * array begins as {@link Packer} lays a Gaussian out: the mean, then the upper triangle.
 */
final class PlanarGaussian {
  static final int X = 0;
  static final int Y = 1;
  static final int VX = 2;
  static final int VY = 3;
  static final int XX = 4;
  static final int XY = 5;
  static final int YY = 8;
  static final int UU = 11;
  static final int VV = 13;

  /** The number of elements that the Gaussian takes. */
  static final int SIZE = 14;

  private static final int XU = 6;
  private static final int XV = 7;
  private static final int YU = 9;
  private static final int YV = 10;
  private static final int UV = 12;
  private static final int[] SQUARE = {
    XX, XY, XU, XV, XY, YY, YU, YV, XU, YU, UU, UV, XV, YV, UV, VV
  };

  private PlanarGaussian() {}

  /** Moves on by dt seconds at constant velocity, under white acceleration of this density. */
  static void predict(double[] g, double density, double dt) {
    double speed = density * dt;
    double cross = speed * dt / 2;
    double place = speed * dt * dt / 3;
    double xu = g[XU] + dt * g[UU];
    double xv = g[XV] + dt * g[UV];
    double yu = g[YU] + dt * g[UV];
    double yv = g[YV] + dt * g[VV];
    g[X] += dt * g[VX];
    g[Y] += dt * g[VY];
    g[XX] += dt * (g[XU] + xu) + place;
    g[XY] += dt * (g[YU] + xv);
    g[YY] += dt * (g[YV] + yv) + place;
    g[XU] = xu + cross;
    g[XV] = xv;
    g[YU] = yu;
    g[YV] = yv + cross;
    g[UU] += speed;
    g[VV] += speed;
  }

  /**
   * Applies a measurement of a x + b y, in Joseph's form.
   *
   * @return the innovation's square over its variance
   */
  static double update(double[] g, double a, double b, double innovation, double noise) {
    double cx = a * g[XX] + b * g[XY];
    double cy = a * g[XY] + b * g[YY];
    double cu = a * g[XU] + b * g[YU];
    double cv = a * g[XV] + b * g[YV];
    double precision = 1 / (a * cx + b * cy + noise);
    double kx = cx * precision;
    double ky = cy * precision;
    double ku = cu * precision;
    double kv = cv * precision;
    g[X] += kx * innovation;
    g[Y] += ky * innovation;
    g[VX] += ku * innovation;
    g[VY] += kv * innovation;

    // A = (I − kh)P, then P = A + (rk − Ah′)k′: the second term undoes the first one's rounding.
    double xx = g[XX] - kx * cx;
    double xy = g[XY] - kx * cy;
    double yy = g[YY] - ky * cy;
    double ex = noise * kx - (a * xx + b * xy);
    double ey = noise * ky - (a * (g[XY] - ky * cx) + b * yy);
    double eu = noise * ku - (a * (g[XU] - ku * cx) + b * (g[YU] - ku * cy));
    double ev = noise * kv - (a * (g[XV] - kv * cx) + b * (g[YV] - kv * cy));
    g[XX] = xx + ex * kx;
    g[XY] = xy + ex * ky;
    g[YY] = yy + ey * ky;
    g[XU] = g[XU] - kx * cu + ex * ku;
    g[XV] = g[XV] - kx * cv + ex * kv;
    g[YU] = g[YU] - ky * cu + ey * ku;
    g[YV] = g[YV] - ky * cv + ey * kv;
    g[UU] = g[UU] - ku * cu + eu * ku;
    g[UV] = g[UV] - ku * cv + eu * kv;
    g[VV] = g[VV] - kv * cv + ev * kv;
    return innovation * innovation * precision;
  }

  /** P += P T P and m += P T d, for a symmetric T = [[a, b], [b, c]] on the place alone. */
  static void tilt(double[] g, double a, double b, double c, double dx, double dy) {
    double xx = g[XX];
    double xy = g[XY];
    double yy = g[YY];
    double xu = g[XU];
    double xv = g[XV];
    double yu = g[YU];
    double yv = g[YV];
    double x1 = xx * a + xy * b;
    double x2 = xx * b + xy * c;
    double y1 = xy * a + yy * b;
    double y2 = xy * b + yy * c;
    double u1 = xu * a + yu * b;
    double u2 = xu * b + yu * c;
    double v1 = xv * a + yv * b;
    double v2 = xv * b + yv * c;
    g[X] += x1 * dx + x2 * dy;
    g[Y] += y1 * dx + y2 * dy;
    g[VX] += u1 * dx + u2 * dy;
    g[VY] += v1 * dx + v2 * dy;
    g[XX] += x1 * xx + x2 * xy;
    g[XY] += x1 * xy + x2 * yy;
    g[XU] += x1 * xu + x2 * yu;
    g[XV] += x1 * xv + x2 * yv;
    g[YY] += y1 * xy + y2 * yy;
    g[YU] += y1 * xu + y2 * yu;
    g[YV] += y1 * xv + y2 * yv;
    g[UU] += u1 * xu + u2 * yu;
    g[UV] += u1 * xv + u2 * yv;
    g[VV] += v1 * xv + v2 * yv;
  }

  /** Writes the covariance out in full, row by row. */
  static void covariance(double[] g, double[] square) {
    for (int i = 0; i < SQUARE.length; i++) {
      square[i] = g[SQUARE[i]];
    }
  }
}
