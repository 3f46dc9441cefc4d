package io.risktrack.association.assignment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The cheapest matching of rows to columns where only some pairs are allowed, and a row may stay
 * unmatched at no cost. Each row is added by a shortest augmenting path (Jonker and Volgenant),
 * which visits only the rows that compete with it.
 */
public final class Assignment {
  public static final int NONE = -1;

  /** An allowed pair. Only one of negative cost is ever worth taking. */
  public record Edge(int column, double cost) {}

  private record Reach(int column, int row, double distance) {}

  private final List<List<Edge>> rows;
  private final int columns;
  private final int[] rowOf;
  private final int[] columnOf;
  private final double[] rowPrice;
  private final double[] columnPrice;

  /** How each column was reached in the search from {@code searchOf[column] - 1}. */
  private final Reach[] reached;

  private final int[] searchOf;

  private Assignment(List<List<Edge>> rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    // Behind the real columns, each row has one of its own that stands for being unmatched.
    rowOf = new int[columns + rows.size()];
    columnPrice = new double[rowOf.length];
    reached = new Reach[rowOf.length];
    searchOf = new int[rowOf.length];
    columnOf = new int[rows.size()];
    rowPrice = new double[rows.size()];
    Arrays.fill(rowOf, NONE);
    Arrays.fill(columnOf, NONE);
  }

  /** Returns each row's column, or {@link #NONE}. */
  public static int[] solve(List<List<Edge>> rows, int columns) {
    Assignment assignment = new Assignment(rows, columns);
    for (int row = 0; row < rows.size(); row++) {
      if (!rows.get(row).isEmpty()) {
        assignment.add(row);
      }
    }
    int[] chosen = assignment.columnOf;
    Arrays.setAll(chosen, row -> chosen[row] < columns ? chosen[row] : NONE);
    return chosen;
  }

  private void add(int start) {
    PriorityQueue<Reach> frontier =
        new PriorityQueue<>(
            Comparator.comparingDouble(Reach::distance).thenComparingInt(Reach::column));
    List<Reach> settled = new ArrayList<>();
    Reach last = new Reach(NONE, NONE, 0);
    for (int row = start; row != NONE; row = rowOf[last.column]) {
      frontier.add(reach(row, columns + row, 0, last.distance));
      for (Edge edge : rows.get(row)) {
        frontier.add(reach(row, edge.column, edge.cost, last.distance));
      }
      do {
        last = frontier.remove();
      } while (searchOf[last.column] == start + 1);
      searchOf[last.column] = start + 1;
      reached[last.column] = last;
      settled.add(last);
    }
    rowPrice[start] += last.distance;
    for (Reach step : settled.subList(0, settled.size() - 1)) {
      columnPrice[step.column] -= last.distance - step.distance;
      rowPrice[rowOf[step.column]] += last.distance - step.distance;
    }
    for (int column = last.column; column != NONE; ) {
      int row = reached[column].row;
      int vacated = columnOf[row];
      rowOf[column] = row;
      columnOf[row] = column;
      column = vacated;
    }
  }

  private Reach reach(int row, int column, double cost, double before) {
    return new Reach(column, row, before + cost - rowPrice[row] - columnPrice[column]);
  }
}
