package io.risktrack.association.index;

import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * A list whose members can be found by place. Searches answer in the order of the list, so they do
 * not depend on when the index was built, and give the same answer after a restart.
 */
public final class Neighbourhood<M extends Neighbourhood.Member> {
  /** Up to this many new members, and an eighth of the rest, are searched one by one. */
  private static final int UNINDEXED = 32;

  /** Something with a place. The place must not change, except just before {@link #rebuild}. */
  public interface Member {
    Place indexedAt();
  }

  private final List<M> members = new ArrayList<>();
  private PointIndex index = PointIndex.of(List.of());

  public List<M> all() {
    return members;
  }

  public void add(M member) {
    members.add(member);
  }

  /** Removes some members, and takes note of the others' new places. */
  public void rebuild(Predicate<M> removed) {
    members.removeIf(removed);
    index = PointIndex.of(List.of());
  }

  /** The members whose place is within a reach of a centre on each axis. */
  public List<M> near(Place centre, double reachX, double reachY) {
    if (members.size() - index.size() > UNINDEXED + index.size() / 8) {
      reindex();
    }
    int[] indices = index.within(centre.x(), centre.y(), reachX, reachY);
    Arrays.sort(indices);
    List<M> found = new ArrayList<>(indices.length);
    for (int i : indices) {
      found.add(members.get(i));
    }
    for (M member : members.subList(index.size(), members.size())) {
      Place place = member.indexedAt();
      if (Math.abs(place.x() - centre.x()) <= reachX
          && Math.abs(place.y() - centre.y()) <= reachY) {
        found.add(member);
      }
    }
    return found;
  }

  /** The distance to the member of this rank, where the nearest has rank 1; infinite with fewer. */
  public double distanceOfRank(Place centre, int rank) {
    if (members.size() < rank) {
      return Double.POSITIVE_INFINITY;
    }
    if (index.size() < members.size()) {
      reindex();
    }
    int[] nearest = index.nearest(centre.x(), centre.y(), Double.POSITIVE_INFINITY, rank);
    return members.get(nearest[rank - 1]).indexedAt().distance(centre);
  }

  private void reindex() {
    index = PointIndex.of(members.stream().map(Member::indexedAt).toList());
  }
}
