package org.sirworkbench.diagnostic;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Suggests what a mistyped name was meant to be. */
public final class Spelling {
    private static final int MOST_LISTED = 20;

    private Spelling() {}

    /** The known name nearest to {@code typed}, if one is near enough to be a slip. */
    public static Optional<String> nearest(String typed, Collection<String> known) {
        String lower = typed.toLowerCase(Locale.ROOT);
        int allowed = typed.length() < 2 ? 0 : Math.max(1, (typed.length() + 1) / 3);
        String best = null;
        for (String name : known) {
            int distance = distance(lower, name.toLowerCase(Locale.ROOT));
            // In a very short name, one other first letter makes another name, not a slip.
            boolean unlike = typed.length() <= 2 && distance > 0 && !lower.regionMatches(true, 0, name, 0, 1);
            if (distance <= allowed && !name.equals(typed) && !unlike) {
                best = name;
                allowed = distance - 1;
            }
        }
        return Optional.ofNullable(best);
    }

    /** A remedy: "did you mean 'x'?", or else the choices after {@code lead}, such as "the columns are". */
    public static String suggest(String typed, Collection<String> known, String lead) {
        return nearest(typed, known)
                .map(name -> "did you mean '" + name + "'?")
                .orElseGet(() -> lead + " " + list(known));
    }

    /** Names joined with commas; a long list is cut short. */
    public static String list(Collection<String> names) {
        if (names.isEmpty()) {
            return "(none)";
        }
        String shown = names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
        return names.size() > MOST_LISTED ? shown + " and " + (names.size() - MOST_LISTED) + " more" : shown;
    }

    /** Edit distance in which swapping two neighbours is one slip. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
