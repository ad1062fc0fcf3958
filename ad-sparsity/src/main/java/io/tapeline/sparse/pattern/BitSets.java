package io.tapeline.sparse.pattern;

import java.util.BitSet;

/** Sets as bits: best where they are narrow, or full. */
final class BitSets extends SetVector<BitSets.Bits> {
    private final int width;

    static final class Bits extends SetVector.Shared {
        final BitSet bits;

        Bits(BitSet bits) {
            this.bits = bits;
        }
    }

    BitSets(int placeCount, int width) {
        super(placeCount);
        this.width = width;
    }

    @Override
    Bits create(int[] members) {
        BitSet bits = new BitSet(width);
        for (int member : members) {
            bits.set(member);
        }
        return new Bits(bits);
    }

    @Override
    Bits copy(Bits set) {
        return new Bits((BitSet) set.bits.clone());
    }

    @Override
    int cost(Bits set) {
        return set.bits.length();
    }

    @Override
    void addTo(Bits target, Bits source) {
        target.bits.or(source.bits);
    }

    @Override
    int[] members(Bits set) {
        return set.bits.stream().toArray();
    }
}
