package io.risktrack.flink;

import io.risktrack.engine.AlertRecord;
import io.risktrack.engine.AssignmentRecord;
import io.risktrack.engine.EstimateRecord;
import io.risktrack.engine.MeasurementRecord;
import io.risktrack.engine.RejectRecord;
import io.risktrack.engine.SensorRecord;
import io.risktrack.flink.types.RecordTypeFactory;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.typeutils.TypeExtractor;

/**
 * Flink's types of risktrack's records. None needs Kryo. Once this class or {@link Tracking} has
 * been used, Flink finds them by itself, also inside tuples and your own records.
 */
public final class RecordTypes {
  public static final TypeInformation<MeasurementRecord> MEASUREMENT =
      register(MeasurementRecord.class);
  public static final TypeInformation<EstimateRecord> ESTIMATE = register(EstimateRecord.class);
  public static final TypeInformation<AlertRecord> ALERT = register(AlertRecord.class);
  public static final TypeInformation<RejectRecord> REJECT = register(RejectRecord.class);
  public static final TypeInformation<SensorRecord> SENSOR = register(SensorRecord.class);
  public static final TypeInformation<AssignmentRecord> ASSIGNMENT =
      register(AssignmentRecord.class);

  private RecordTypes() {}

  /** The records' own module knows nothing of Flink, so they cannot carry its annotation. */
  @SuppressWarnings("unchecked") // A class has no type arguments.
  private static <T> TypeInformation<T> register(Class<T> record) {
    if (TypeExtractor.getTypeInfoFactory(record) == null) {
      TypeExtractor.registerFactory(
          record, (Class<RecordTypeFactory<T>>) (Class<?>) RecordTypeFactory.class);
    }
    return RecordTypeFactory.of(record);
  }
}
