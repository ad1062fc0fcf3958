package io.tapeline.ad.support;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Finds the word that was probably meant. */
public final class Spelling {
    private Spelling() {}

    /** By the fewest edits, in any letter case. A word that holds the other counts as nearer than one that does not. */
    public static String nearest(String word, List<String> known) {
        String given = plain(word.substring(0, Math.min(word.length(), 100)));
        return known.stream()
                .min(Comparator.comparingDouble(candidate -> {
                    String other = plain(candidate);
                    boolean holds = Math.min(given.length(), other.length()) > 2
                            && (other.contains(given) || given.contains(other));
                    return edits(given, other) * (holds ? 0.25 : 1) / Math.max(given.length(), other.length());
                }))
                .orElse("none");
    }

    private static String plain(String word) {
        return word.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
    }

    /** Insertions, deletions, replacements and swaps of neighbours. */
    private static int edits(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replaced = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replaced, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], 1 + cost[i - 2][j - 2]);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
