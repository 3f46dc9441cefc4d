package io.risktrack.formats.log;

import io.risktrack.formats.InputException;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.text.Encodings;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.XmlTags;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Writes the points and the `gx:Track`s of KML as JSON Lines. */
final class KmlPoints {
  static final Pattern START = Pattern.compile("(?s)\\s*(<.{0,2000})?<(\\w+:)?kml[\\s>]");

  /** The elements on which it depends what an inner one means. */
  private static final Set<String> HOLDERS =
      Set.of("placemark", "point", "track", "lookat", "camera", "folder");

  /** A time or a count, which several targets' points may share. */
  private static final Pattern POINT_NAME = Pattern.compile(".*\\d:\\d\\d.*|\\D{0,9}\\d{1,4}");

  /** One placemark. Its data are by name, and a track has a time for each of its places. */
  private record Mark(
      String folder,
      String name,
      Map<String, String> data,
      List<String> times,
      List<String> places) {}

  private KmlPoints() {}

  /** A point is named by its placemark if those names repeat, and otherwise by its folder. */
  static void write(LogFile file, ReadOptions options, OutputStream out, Consumer<String> notes)
      throws IOException {
    Set<String> names = new HashSet<>();
    Set<String> folders = new HashSet<>();
    long[] points = {0};
    read(
        file,
        options,
        mark -> {
          if (mark.places.size() == 1 && points[0] < TableSample.SIZE * 10L) {
            points[0]++;
            names.add(mark.name);
            folders.add(mark.folder);
          }
        });
    boolean repeated =
        2L * names.size() <= points[0]
            && !(names.size() > 5 * folders.size()
                && folders.size() > 1
                && names.stream().allMatch(POINT_NAME.asMatchPredicate()));
    long[] untimed = {0};

    read(
        file,
        options,
        mark -> {
          untimed[0] += mark.places.isEmpty() ? 1 : 0;
          if (mark.places.size() > 1 && mark.times.size() != mark.places.size()) {
            throw new InputException(
                "%s: the placemark %s has %d places and %d times"
                    .formatted(
                        file.name(),
                        Malformed.quote(mark.name),
                        mark.places.size(),
                        mark.times.size()));
          }
          String name =
              mark.name.isEmpty() || (mark.places.size() == 1 && !repeated)
                  ? mark.folder
                  : mark.name;
          for (int i = 0; i < mark.places.size(); i++) {
            Map<String, String> record = new LinkedHashMap<>(mark.data);
            record.put("track", name);
            if (i < mark.times.size()) {
              record.put(Columns.TIME, mark.times.get(i));
            }
            JsonLists.line(
                JsonLists.placed(record, List.of(mark.places.get(i).split("[,\\s]+", -1))), out);
          }
        });
    if (untimed[0] > 0) {
      notes.accept(
          file.name()
              + ": placemarks that are lines or areas have no times, and were passed over: "
              + untimed[0]);
    }
  }

  private static void read(LogFile file, ReadOptions options, Consumer<Mark> visitor)
      throws IOException {
    try (InputStream in = Encodings.toUtf8(file.open(), options.encoding())) {
      XmlTags tags = new XmlTags(in);
      Deque<String> open = new ArrayDeque<>();
      String folder =
          file.name().replaceFirst("(?s).*[/\\\\]", "").replaceFirst("(?i)\\.kml(\\.gz)?$", "");
      List<String> path = new ArrayList<>();
      String key = "";
      Mark mark = null;
      for (XmlTags.Tag tag = tags.next(); tag != null; tag = tags.next()) {
        String text = tag.textBefore();
        if (tag.opens()) {
          key = tag.name().endsWith("data") ? tag.attribute("name") : key;
          mark =
              tag.name().equals("placemark")
                  ? new Mark(
                      path.isEmpty() ? folder : String.join("/", path),
                      "",
                      new LinkedHashMap<>(),
                      new ArrayList<>(),
                      new ArrayList<>())
                  : mark;
          if (!tag.closes() && HOLDERS.contains(tag.name()) && open.size() < Format.HEAD) {
            open.push(tag.name());
            path.addAll(tag.name().equals("folder") ? List.of(tag.attribute("id")) : List.of());
          }
        } else if (tag.name().equals(open.peek())) {
          open.pop();
          if (tag.name().equals("folder")) {
            path.remove(path.size() - 1);
          }
          if (mark != null && tag.name().equals("placemark")) {
            visitor.accept(mark);
            mark = null;
          }
        } else if (mark == null && tag.name().equals("name") && !path.isEmpty()) {
          path.set(path.size() - 1, text);
        } else if (mark == null) {
          folder = tag.name().equals("name") && !text.isEmpty() ? text : folder;
        } else {
          switch (tag.name()) {
            case "name" -> mark = new Mark(mark.folder, text, mark.data, mark.times, mark.places);
            case "when", "begin" -> {
              if ("track".equals(open.peek())) {
                mark.times.add(text);
              } else if ("placemark".equals(open.peek())) {
                mark.data.put(Columns.TIME, text);
              }
            }
            case "coord" -> mark.places.add(text);
            case "coordinates" ->
                mark.places.addAll("point".equals(open.peek()) ? List.of(text) : List.of());
            case "value", "simpledata" ->
                mark.data.putAll("track".equals(open.peek()) ? Map.of() : Map.of(key, text));
            default -> {}
          }
        }
      }
      if (mark != null) {
        throw new InputException(file.name() + ": the KML is cut short, within a placemark");
      }
    }
  }
}
