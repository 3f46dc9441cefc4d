package io.risktrack.filter.particle;

import io.risktrack.math.Matrices;
import io.risktrack.math.NumericalFailure;
import io.risktrack.sensor.Measurement;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.simple.SimpleMatrix;

/**
 * Draws each particle's process noise given the step's measurements, linearised at that particle
 * (Sadhu and others 2009, Examples 4 and 5). For linear sensors this is the optimal proposal.
 *
 * <p>It works in the noise's own coordinates, x = f + L u with u standard normal, so the process
 * noise need not have an inverse.
 */
final class GuidedProposal {
  private GuidedProposal() {}

  /**
   * Moves a swarm that has drifted but not diffused, and corrects its weights for the proposal.
   *
   * @param root L
   * @param tilt the cost's θW about a known estimate, or zero
   */
  static void apply(
      ParticleSet particles,
      SimpleMatrix root,
      List<Measurement> measurements,
      SimpleMatrix tilt,
      SimpleMatrix estimate) {
    WeightedSamples cloud = particles.cloud;
    int rank = root.getNumCols();
    double[][] normals = particles.normals(rank);
    double[] logWeights = cloud.changeLogWeights();
    List<DMatrixRMaj> precisions =
        measurements.stream()
            .map(m -> Matrices.inverse(m.instrument().sensor().noise()).getDDRM())
            .toList();
    SimpleMatrix base =
        SimpleMatrix.identity(rank).minus(Matrices.sandwich(root.transpose(), tilt));
    DMatrixRMaj away = root.transpose().mult(tilt).getDDRM();

    DMatrixRMaj point = new DMatrixRMaj(cloud.columns.length, 1);
    DMatrixRMaj offset = point.createLike();
    DMatrixRMaj precision = new DMatrixRMaj(rank, rank);
    DMatrixRMaj noise = new DMatrixRMaj(rank, 1);
    DMatrixRMaj seen = new DMatrixRMaj(1, 1);
    DMatrixRMaj weighted = new DMatrixRMaj(1, 1);
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(rank, true);
    for (int k = 0; k < cloud.size(); k++) {
      cloud.read(k, point.data);
      precision.setTo(base.getDDRM());
      CommonOps_DDRM.mult(away, CommonOps_DDRM.subtract(point, estimate.getDDRM(), offset), noise);
      for (int i = 0; i < measurements.size(); i++) {
        Measurement side = measurements.get(i).nearestSide(point.data);
        double[] residual = side.residual(point.data);
        CommonOps_DDRM.mult(
            side.instrument().jacobian(point.data, side.at()).getDDRM(), root.getDDRM(), seen);
        CommonOps_DDRM.multTransA(seen, precisions.get(i), weighted);
        CommonOps_DDRM.multAdd(weighted, seen, precision);
        CommonOps_DDRM.multAdd(weighted, DMatrixRMaj.wrap(residual.length, 1, residual), noise);
      }
      if (!cholesky.decompose(precision)) {
        throw new NumericalFailure("the proposal has no covariance");
      }
      // With precision G G′, u = G′⁻¹(G⁻¹b + z), and p(u)/q(u) = exp(½|z|² − ½|u|²) / det G.
      double[] factor = cholesky.getT(precision).data;
      TriangularSolver_DDRM.solveL(factor, noise.data, rank);
      double determinant = 1;
      for (int j = 0; j < rank; j++) {
        noise.data[j] += normals[j][k];
        logWeights[k] += normals[j][k] * normals[j][k] / 2;
        determinant *= factor[j * rank + j];
      }
      TriangularSolver_DDRM.solveTranL(factor, noise.data, rank);
      logWeights[k] -= CommonOps_DDRM.dot(noise, noise) / 2 + StrictMath.log(determinant);
      CommonOps_DDRM.multAdd(root.getDDRM(), noise, point);
      cloud.write(k, point.data);
    }
  }
}
