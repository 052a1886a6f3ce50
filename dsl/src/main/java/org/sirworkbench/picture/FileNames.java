package org.sirworkbench.picture;

/** File names made from users' text. */
public final class FileNames {
    private static final int LONGEST = 60;

    private FileNames() {}

    /** Letters and digits of any script, joined by dashes: never a path, an option or a hidden file. */
    public static String safe(String text) {
        String name = text.replaceAll("[^\\p{L}\\p{Nd}\\p{Nl}\\p{No}_]+", "-").replaceAll("^-|-$", "");
        return name.isEmpty()
                ? "picture"
                : name.substring(
                        0, name.offsetByCodePoints(0, Math.min(LONGEST, name.codePointCount(0, name.length()))));
    }
}
