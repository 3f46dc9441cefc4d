package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Chunks;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pipes and sockets, whose records must be passed on while more may still come. */
@Timeout(60)
class FeedTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  /** Each row as JSON, and each reject or note as its text. */
  private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();

  private final BlockingQueue<String> notes = new LinkedBlockingQueue<>();
  private final BlockingQueue<byte[]> pipe = new LinkedBlockingQueue<>();

  private CompletableFuture<Void> read(Log log) {
    LogSink sink =
        new LogSink() {
          @Override
          public void row(Row row, SourceRecord source) {
            heard.add(new String(new RecordWriter(false).measurement(row), UTF_8));
          }

          @Override
          public void reject(Reject reject) {
            heard.add(reject.message());
          }

          @Override
          public void note(String text) {
            notes.add(text);
          }
        };
    return CompletableFuture.runAsync(() -> log.read(sink), task -> new Thread(task).start());
  }

  /** Reads what is written to the pipe, until an empty write. */
  private LogSet piped() throws IOException {
    Chunks chunks =
        () -> {
          try {
            byte[] bytes = pipe.take();
            return bytes.length == 0 ? null : bytes;
          } catch (InterruptedException e) {
            return null;
          }
        };
    return new LogSet(ReadOptions.NONE, List.of(LogFile.of("stdin", Feed.Kind.PIPE, chunks)));
  }

  private void write(String text) {
    pipe.add(text.getBytes(UTF_8));
  }

  private static int freePort() throws IOException {
    try (DatagramSocket socket = new DatagramSocket(0, LOOPBACK)) {
      return socket.getLocalPort();
    }
  }

  private static void send(int port, byte[] bytes) throws IOException {
    try (DatagramSocket socket = new DatagramSocket(0, LOOPBACK)) {
      socket.send(new DatagramPacket(bytes, bytes.length, LOOPBACK, port));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ais.csv", "radar.nmea", "radar.pcap"})
  void aPipeCutAnywhereGivesWhatTheFileDoesBeforeItEnds(String sample, @TempDir Path folder)
      throws Exception {
    byte[] bytes = Files.readAllBytes(Read.SAMPLES.resolve(sample));
    Random random = new Random(1);
    for (int at = 0, next; at < bytes.length; at = next) {
      next = Math.min(bytes.length, at + 1 + random.nextInt(300));
      pipe.add(Arrays.copyOfRange(bytes, at, next));
    }
    try (LogSet log = piped()) {
      CompletableFuture<Void> reading = read(log);
      for (String expected : Read.of(folder, ReadOptions.NONE, bytes).json()) {
        assertThat(heard.take()).isEqualTo(expected);
      }
      write("");
      reading.get();
      assertThat(heard).isEmpty();
    }
  }

  @Test
  void aTableShowsItsDecimalMarkLateAndWaitsForItsDateOrder() throws Exception {
    try (LogSet log = piped()) {
      CompletableFuture<Void> reading = read(log);
      write("time;x;y\n03/04/2021 12:00;1;2\n");
      assertThat(notes.take()).contains("nothing can be passed on", "--time-format dmy");
      write("13/04/2021 12:00;1,5;2\n");
      assertThat(heard.take()).contains("2021-04-03");
      assertThat(heard.take()).contains("\"x\":1.5");
      write("");
      reading.get();
    }
  }

  @Test
  void debriefIsPassedOnUntilALineNeedsOwnShipsTrack() throws Exception {
    try (LogSet log = piped()) {
      CompletableFuture<Void> reading = read(log);
      write("210504 120000 OWN @A 50 00 00 N 001 00 00 W 0 0 0\n");
      assertThat(heard.take()).contains("\"lat\":50");
      write(";SENSOR: 210504 120030 OWN @A NULL 90 NULL sonar contact\n");
      assertThat(notes.take()).contains("until the input ends");
      write("210504 120100 OWN @A 51 00 00 N 001 00 00 W 0 0 0\n");
      write("");
      reading.get();
      assertThat(heard.take()).contains("\"sensor_lat\":50.5");
    }
  }

  @Test
  void joinedArchivesSurviveAPauseBetweenThem() throws Exception {
    try (LogSet log = piped()) {
      CompletableFuture<Void> reading = read(log);
      for (int i = 1; i <= 2; i++) {
        pipe.add(Read.gzip(("{\"time\":1,\"x\":" + i + "}\n").getBytes(UTF_8)));
        assertThat(heard.take()).contains("\"x\":" + i);
      }
      write("");
      reading.get();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"x\":7,\"y\":2}",
        "x,y\n7,2\n",
        "{\"time\":\"CLOCK\",\"x\":7}",
        "FIX$RATTM,01,7,90,T,,,,,,K,,T,\r\n"
      })
  void aDatagramWithNoTimeOrNoDateTakesItsArrivals(String text) throws Exception {
    int port = freePort();
    Instant before = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    String clock = before.toString().substring(11, 19);
    CompletableFuture<Void> reading;
    try (SocketLog log = new SocketLog("udp://127.0.0.1:" + port, ReadOptions.NONE)) {
      reading = read(log);
      send(
          port,
          text.replace("CLOCK", clock)
              .replace("FIX", "$GPGLL,5000.0,N,00100.0,W\r\n")
              .getBytes(UTF_8));
      assertThat(Instant.parse(heard.take().split("\"", -1)[3])).isBetween(before, Instant.now());
    }
    reading.get();
  }

  @Test
  void aDamagedDatagramOfAsterixCostsOnlyItself() throws Exception {
    int port = freePort();
    CompletableFuture<Void> reading;
    try (SocketLog log = new SocketLog("udp://127.0.0.1:" + port, ReadOptions.NONE)) {
      reading = read(log);
      String plot = "30000a90010210004000";
      for (String datagram : List.of(plot, "3000ff9001", plot)) {
        send(port, HexFormat.of().parseHex(datagram));
      }
      assertThat(heard.take()).contains("\"bearing\":90");
      assertThat(heard.take()).contains("cut short");
      assertThat(heard.take()).contains("\"bearing\":90");
    }
    reading.get();
  }

  @Test
  void aConnectionIsMadeAgainAndItsBrokenLineIsAReject() throws Exception {
    CompletableFuture<Void> reading;
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK);
        SocketLog log =
            new SocketLog("tcp://127.0.0.1:" + server.getLocalPort(), ReadOptions.NONE)) {
      reading = read(log);
      for (int i = 0; i < 2; i++) {
        try (Socket client = server.accept()) {
          client.getOutputStream().write("time,x,y\n1,2,300\n2,2,3".getBytes(UTF_8));
          assertThat(heard.take()).contains("\"y\":300");
        }
        assertThat(heard.take()).contains("broke off");
      }
    }
    reading.get();
  }

  @Test
  void aSocketIsNoLogToReplay() {
    assertThatThrownBy(() -> new LogSet(List.of("udp://127.0.0.1:9"), ReadOptions.NONE))
        .hasMessageContaining("only publish and convert");
  }
}
