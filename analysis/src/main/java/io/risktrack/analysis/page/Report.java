package io.risktrack.analysis.page;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes the page with some replays in it, as one file. */
public final class Report {
  /** The most names of targets that are drawn. */
  static final int TARGETS = 5000;

  private Report() {}

  private record Setup(List<ReplayReader.Replayed> replays) {}

  /** Returns a sentence for each thing that was thinned to keep the file small. */
  public static List<String> write(List<Path> folders, Path file) throws IOException {
    List<ReplayReader> readers = new ArrayList<>();
    Map<String, Double> weights = new TreeMap<>();
    for (Path folder : folders) {
      ReplayReader reader = new ReplayReader(new ReplayFolder(folder), folders.size());
      reader.weigh(weights);
      readers.add(reader);
    }
    // The targets are chosen for all the replays together, so that each can be compared.
    Set<String> names =
        weights.entrySet().stream()
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .limit(TARGETS)
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    List<ReplayReader.Replayed> replays = new ArrayList<>();
    for (ReplayReader reader : readers) {
      replays.add(reader.read(names));
    }
    Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
    Files.write(file, Page.of("report", new Setup(replays), "img-src data:").html());
    return replays.stream().flatMap(replay -> replay.thinned().stream()).toList();
  }
}
