package io.risktrack.engine.replay;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.formats.record.NameCache;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Sorts any number of envelopes by model, key and time, in bounded memory. Equals keep their order.
 */
public final class ExternalSorter implements AutoCloseable {
  public static final Comparator<Envelope> ORDER =
      (a, b) -> {
        int order = a.model().compareTo(b.model());
        order = order != 0 ? order : a.key().compareTo(b.key());
        return order != 0 ? order : Long.compare(rank(a), rank(b));
      };

  /** Roughly what an envelope takes on the heap, besides its text. */
  private static final int OVERHEAD = 400;

  private record Run(Path file, int size) {}

  private final Path folder;
  private final long budget;
  private final List<Run> runs = new ArrayList<>();
  private final OrderedWork<Run> spills = new OrderedWork<>(run -> {}, 1);
  private List<Envelope> held = new ArrayList<>();
  private long bytes;
  private long size;

  /**
   * Spills to a file in the folder whenever it holds more than the budget, in bytes. It gathers as
   * much again meanwhile.
   */
  ExternalSorter(Path folder, long budget) {
    this.folder = folder;
    this.budget = budget;
  }

  /**
   * A track's confirmation comes before its measurements, which may be older, and after any earlier
   * end of its id. Equal ranks keep the order in which they were added.
   */
  private static long rank(Envelope envelope) {
    if (envelope instanceof Envelope.Event event) {
      return event.ended() ? event.time() : event.since() == 0 ? Long.MIN_VALUE : event.since();
    }
    return envelope instanceof Envelope.Delivery delivery ? delivery.reading().time() : 0;
  }

  long size() {
    return size;
  }

  void add(Envelope envelope) {
    held.add(envelope);
    size++;
    bytes +=
        OVERHEAD
            + (envelope instanceof Envelope.Delivery delivery
                ? delivery.reading().source().text().length
                : 0);
    if (bytes > budget) {
      try {
        spill();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void spill() throws IOException {
    spills.finish();
    List<Envelope> envelopes = held;
    Run run = new Run(Files.createTempFile(folder, ".sorting-", ".tmp"), held.size());
    run.file.toFile().deleteOnExit();
    runs.add(run);
    held = new ArrayList<>();
    bytes = 0;
    spills.submit(() -> write(envelopes, run));
  }

  private static Run write(List<Envelope> envelopes, Run run) {
    envelopes.sort(ORDER);
    try (DataOutputStream out = BlockStreams.write(run.file)) {
      for (Envelope envelope : envelopes) {
        envelope.write(out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    envelopes.clear();
    return run;
  }

  /** Hands over every envelope, in order. */
  void drain(Consumer<Envelope> consumer) throws IOException {
    if (runs.isEmpty()) {
      held.sort(ORDER);
      held.forEach(consumer);
      held.clear();
      return;
    }
    spill();
    spills.finish();
    PriorityQueue<Cursor> cursors =
        new PriorityQueue<>(
            Comparator.comparing((Cursor cursor) -> cursor.head, ORDER)
                .thenComparingInt(cursor -> cursor.index));
    try {
      for (Run run : runs) {
        if (run.size > 0) {
          cursors.add(new Cursor(run, cursors.size()));
        }
      }
      while (!cursors.isEmpty()) {
        consumer.accept(cursors.element().head);
        Cursor cursor = cursors.remove();
        if (cursor.advance()) {
          cursors.add(cursor);
        }
      }
    } finally {
      for (Cursor cursor : cursors) {
        cursor.in.close();
      }
    }
  }

  @Override
  public void close() throws IOException {
    try {
      spills.finish();
    } finally {
      for (Run run : runs) {
        Files.deleteIfExists(run.file);
      }
    }
  }

  private static final class Cursor {
    private final NameCache names = new NameCache();
    private final DataInputStream in;
    private final int index;
    private int left;
    private Envelope head;

    Cursor(Run run, int index) throws IOException {
      this.in = BlockStreams.read(run.file);
      this.index = index;
      this.left = run.size;
      this.head = Envelope.read(in, names);
    }

    boolean advance() throws IOException {
      if (--left == 0) {
        in.close();
        return false;
      }
      head = Envelope.read(in, names);
      return true;
    }
  }
}
