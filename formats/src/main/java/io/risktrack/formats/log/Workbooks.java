package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** Writes each sheet of an `.xlsx` file as a table, with a line for each of its rows. */
final class Workbooks {
  /** A spreadsheet shows so many digits. Those beyond are the noise of binary fractions. */
  private static final MathContext SHOWN = new MathContext(15);

  private Workbooks() {}

  static List<LogFile> sheets(LogFile file, Archives archives) throws IOException {
    List<LogFile> tables = new ArrayList<>();
    try (ReadableWorkbook book =
        new ReadableWorkbook(file.path().toFile(), new ReadingOptions(true, true))) {
      for (Sheet sheet : book.getSheets().toList()) {
        tables.add(archives.write(file.name() + "/" + sheet.getName(), out -> write(sheet, out)));
      }
    } catch (InputException tooLarge) {
      throw tooLarge;
    } catch (RuntimeException e) {
      // The library wraps a fault of the XML in any of several kinds.
      throw new InputException(file.name() + ": the workbook is damaged. Save it again, or as CSV");
    }
    return tables;
  }

  private static void write(Sheet sheet, OutputStream out) throws IOException {
    Writer text = new OutputStreamWriter(out, UTF_8);
    int line = 1;
    try (Stream<Row> rows = sheet.openStream()) {
      for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
        Row row = each.next();
        for (; line < row.getRowNum(); line++) {
          text.write('\n');
        }
        text.write(
            row.stream()
                .map(cell -> '"' + text(cell).replace("\"", "\"\"").replaceAll("\\R", " ") + '"')
                .collect(Collectors.joining(",")));
      }
    }
    text.flush();
  }

  /** A date is a number that its cell's format shows as one. */
  private static String text(@Nullable Cell cell) {
    if (cell == null || cell.getValue() == null || cell.getType() == CellType.ERROR) {
      return "";
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getValue().toString();
    }
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String format =
        Objects.requireNonNullElse(cell.getDataFormatString(), "")
            .replaceAll("\"[^\"]*\"|\\\\.|\\[[^hH][^]]*]", "")
            .toLowerCase(Locale.ROOT);
    boolean dated = (id >= 14 && id <= 17) || id == 22 || format.matches(".*[yd].*");
    boolean timed = (id >= 18 && id <= 22) || (id >= 45 && id <= 47) || format.matches(".*[hs].*");
    if (!dated && !timed) {
      return Math.abs(number.scale()) > 40
          ? number.toString()
          : number.round(SHOWN).stripTrailingZeros().toPlainString();
    }
    double days = number.doubleValue();
    if (days < 1) {
      return LocalTime.MIDNIGHT
          .plus(Math.round(days * 86_400_000), ChronoUnit.MILLIS)
          .format(DateTimeFormatter.ISO_LOCAL_TIME);
    }
    LocalDate day = Objects.requireNonNull(cell.asDate()).plusNanos(500_000).toLocalDate();
    long millis = Math.round(days * 86_400_000) % 86_400_000;
    return millis == 0 && !timed
        ? day.toString()
        : day.atStartOfDay()
            .plus(millis, ChronoUnit.MILLIS)
            .format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
  }
}
