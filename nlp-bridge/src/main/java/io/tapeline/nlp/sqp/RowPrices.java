package io.tapeline.nlp.sqp;

import java.io.Serializable;
import java.util.List;

/** The treatment of each path constraint and of each terminal constraint. Rows beyond the lists are hard. */
public record RowPrices(List<PricedRow> path, List<PricedRow> terminal) implements Serializable {
    public static final RowPrices ALL_HARD = new RowPrices(List.of(), List.of());

    public PricedRow of(boolean isTerminal, int row) {
        List<PricedRow> rows = isTerminal ? terminal : path;
        return row < rows.size() ? rows.get(row) : PricedRow.HARD;
    }
}
