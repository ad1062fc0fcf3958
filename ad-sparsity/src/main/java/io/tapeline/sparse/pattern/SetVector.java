package io.tapeline.sparse.pattern;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A set of numbers in each of many places, all empty at first. Places share a set until one of them changes it, and a
 * set that is given up is taken over, not copied. So a sum of n terms costs n steps and not n².
 */
public abstract class SetVector<S extends SetVector.Shared> {
    private final List<@Nullable S> places;

    /** A set, and how many places hold it. */
    abstract static class Shared {
        int holders = 1;
    }

    SetVector(int placeCount) {
        places = new ArrayList<>(Collections.nCopies(placeCount, null));
    }

    /** For numbers below the width. */
    public static SetVector<?> of(int placeCount, int width, boolean bits) {
        return bits ? new BitSets(placeCount, width) : new IndexSets(placeCount, width);
    }

    abstract S create(int[] members);

    abstract S copy(S set);

    /** What it costs to add this set to another. */
    abstract int cost(S set);

    abstract void addTo(S target, S source);

    /** Sorted. */
    abstract int[] members(S set);

    final int[] members(int place) {
        S set = places.get(place);
        return set == null ? new int[0] : members(set);
    }

    final boolean isEmpty(int place) {
        return places.get(place) == null;
    }

    final void addMembers(int place, int[] members) {
        if (members.length > 0) {
            merge(place, create(members));
        }
    }

    final void add(int target, int source) {
        S set = places.get(source);
        if (set != null) {
            set.holders++;
            merge(target, set);
        }
    }

    /** Adds the source and empties it. */
    final void move(int target, int source) {
        S set = places.set(source, null);
        if (set != null) {
            merge(target, set);
        }
    }

    final void clear(int place) {
        S set = places.set(place, null);
        if (set != null) {
            set.holders--;
        }
    }

    /** Takes over one hold on the incoming set. */
    @SuppressWarnings("ReferenceEquality")
    private void merge(int place, S incoming) {
        S present = places.get(place);
        if (present == null || present == incoming) {
            incoming.holders -= present == null ? 0 : 1;
            places.set(place, incoming);
            return;
        }
        boolean intoIncoming = incoming.holders == 1 && (present.holders > 1 || cost(incoming) > cost(present));
        S kept = intoIncoming ? incoming : present;
        S added = intoIncoming ? present : incoming;
        if (kept.holders > 1) {
            kept.holders--;
            kept = copy(kept);
        }
        addTo(kept, added);
        added.holders--;
        places.set(place, kept);
    }
}
