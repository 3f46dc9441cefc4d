package io.risktrack.motion;

import java.util.List;
import org.ejml.simple.SimpleMatrix;

/** The signal mean + mixing × u, where u is independent scalar processes, one for each kernel. */
public record GaussianProcess(
    List<String> state, List<Kernel> kernels, SimpleMatrix mixing, SimpleMatrix mean)
    implements Dynamics {}
