package example;

import io.risktrack.engine.EstimateRecord;
import io.risktrack.engine.MeasurementRecord;
import io.risktrack.flink.RecordTypes;
import io.risktrack.flink.Tracking;
import io.risktrack.flink.Tracks;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.connector.file.src.reader.TextLineInputFormat;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;

/**
 * Tracks ships, and prints their alerts and each one's top speed in every minute. Give it a model,
 * and either a file of fixes or a folder to watch for such files.
 */
public final class TopSpeeds {
  private TopSpeeds() {}

  public static void main(String[] arguments) throws Exception {
    StreamExecutionEnvironment job =
        StreamExecutionEnvironment.getExecutionEnvironment(
            Configuration.fromMap(
                Map.of(
                    "pipeline.generic-types", "false",
                    // Started by itself, Flink would listen on every interface.
                    "jobmanager.bind-host", "127.0.0.1",
                    "rest.bind-address", "127.0.0.1")));

    Tracks tracks =
        Tracking.of(fixes(job, Path.of(arguments[1])))
            .model(Path.of(arguments[0]))
            .uid("harbour")
            .build();

    tracks
        .estimates()
        .keyBy(EstimateRecord::target)
        .window(TumblingEventTimeWindows.of(Duration.ofMinutes(1)))
        .reduce((one, other) -> other.speed() > one.speed() ? other : one)
        .map(
            top ->
                String.format(
                    Locale.ROOT, "%s %s made %.1f m/s", top.time(), top.target(), top.speed()))
        .print();
    tracks
        .alerts()
        .map(alert -> alert.time() + " " + alert.target() + " " + alert.message())
        .print();
    tracks.rejects().printToErr();
    job.execute("top speeds");
  }

  /** A folder makes an unbounded stream. One reader takes its files, so that none is idle. */
  private static DataStream<MeasurementRecord> fixes(StreamExecutionEnvironment job, Path path) {
    FileSource.FileSourceBuilder<String> files =
        FileSource.forRecordStreamFormat(
            new TextLineInputFormat(), new org.apache.flink.core.fs.Path(path.toUri()));
    if (Files.isDirectory(path)) {
      files.monitorContinuously(Duration.ofSeconds(1));
    }
    return job.fromSource(files.build(), WatermarkStrategy.noWatermarks(), "fixes")
        .setParallelism(1)
        .map(TopSpeeds::parse, RecordTypes.MEASUREMENT)
        .setParallelism(1)
        .assignTimestampsAndWatermarks(
            WatermarkStrategy.<MeasurementRecord>forBoundedOutOfOrderness(Duration.ofSeconds(5))
                .withTimestampAssigner((fix, previous) -> fix.time().toEpochMilli()));
  }

  /** A line has a time, a ship, and its metres east and north. */
  private static MeasurementRecord parse(String line) {
    String[] cells = line.split(",", -1);
    return MeasurementRecord.labelled(
        Instant.parse(cells[0]),
        cells[1],
        "gps",
        Map.of("x", Double.parseDouble(cells[2]), "y", Double.parseDouble(cells[3])));
  }
}
