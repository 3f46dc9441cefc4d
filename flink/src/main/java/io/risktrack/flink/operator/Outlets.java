package io.risktrack.flink.operator;

import io.risktrack.formats.output.Measured;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reject;
import java.io.Serializable;

/** All the outputs of the graph. */
public record Outlets<E, A, R, S, D>(
    Outlet<TargetEstimate, E> estimates,
    Outlet<TargetEstimate, E> smoothed,
    Outlet<TargetAlert, A> alerts,
    Outlet<Reject, R> rejects,
    Outlet<SensorEstimate, S> sensors,
    Outlet<Measured, D> assignments)
    implements Serializable {}
