package io.tapeline.sparse.pattern;

import java.util.Arrays;

/** Sets as lists: best where they are wide and sparse. Repeats are removed only once a list has doubled. */
final class IndexSets extends SetVector<IndexSets.Indices> {
    private final boolean[] seen;

    static final class Indices extends SetVector.Shared {
        int[] items;
        int size;
        int distinctSize;

        Indices(int[] items, int size, int distinctSize) {
            this.items = items;
            this.size = size;
            this.distinctSize = distinctSize;
        }
    }

    IndexSets(int placeCount, int width) {
        super(placeCount);
        seen = new boolean[width];
    }

    @Override
    Indices create(int[] members) {
        return new Indices(members.clone(), members.length, members.length);
    }

    @Override
    Indices copy(Indices set) {
        return new Indices(Arrays.copyOf(set.items, set.size + 2), set.size, set.distinctSize);
    }

    @Override
    int cost(Indices set) {
        return set.size;
    }

    @Override
    void addTo(Indices target, Indices source) {
        int size = target.size + source.size;
        if (size > target.items.length) {
            target.items = Arrays.copyOf(target.items, size + size / 2);
        }
        System.arraycopy(source.items, 0, target.items, target.size, source.size);
        target.size = size;
        if (size >= 2 * target.distinctSize) {
            removeRepeats(target);
        }
    }

    @Override
    int[] members(Indices set) {
        removeRepeats(set);
        int[] members = Arrays.copyOf(set.items, set.size);
        Arrays.sort(members);
        return members;
    }

    private void removeRepeats(Indices set) {
        int count = 0;
        for (int k = 0; k < set.size; k++) {
            int item = set.items[k];
            if (!seen[item]) {
                seen[item] = true;
                set.items[count++] = item;
            }
        }
        for (int k = 0; k < count; k++) {
            seen[set.items[k]] = false;
        }
        set.size = count;
        set.distinctSize = count;
    }
}
