package org.sirworkbench.report;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.io.TextFile;

/** A user's picture, of a kind that every browser shows. Its contents tell which, whatever its name says. */
public record ImageFile(String ending, byte[] bytes) {
    private static final int MOST_BYTES = 20 << 20;
    private static final int HEAD = 16;

    public static ImageFile read(Path file) {
        byte[] bytes = TextFile.bytes(file, MOST_BYTES);
        String head = new String(bytes, 0, Math.min(HEAD, bytes.length), StandardCharsets.ISO_8859_1);
        if (head.startsWith("\u0089PNG\r\n")) {
            return new ImageFile("png", bytes);
        } else if (head.startsWith("\u00FF\u00D8\u00FF")) {
            return new ImageFile("jpeg", bytes);
        } else if (head.startsWith("GIF8")) {
            return new ImageFile("gif", bytes);
        } else if (head.startsWith("RIFF") && head.startsWith("WEBP", 8)) {
            return new ImageFile("webp", bytes);
        }
        // A browser shows nothing unless the declaration comes first and names the true encoding.
        String whole = TextFile.decode(bytes);
        String text = whole.strip().replaceFirst("^<\\?xml[^>]*>", "").strip();
        if (text.matches(
                "(?s)(<!--.*?-->\\s*|<\\?.*?\\?>\\s*|<!DOCTYPE svg[^\\[>]*(\\[.*?])?>\\s*)*+<svg\\s[^>]*xmlns=.*</svg>.*")) {
            if (whole.matches("(?si)<\\?xml[^>]*encoding=.(?!utf).*")) {
                return new ImageFile("svg", bytes);
            } else if (TextFile.isGarbled(bytes, whole)) {
                throw new SirException(
                        Code.FILE,
                        "the text in " + file.getFileName() + " is in an unknown encoding",
                        "save it as UTF-8");
            }
            return new ImageFile("svg", text.getBytes(StandardCharsets.UTF_8));
        }
        throw new SirException(
                Code.FILE,
                file.getFileName() + " is not a PNG, JPEG, GIF, WebP or SVG image",
                "save it as one of those, for browsers show no other kind");
    }

    String type() {
        return "image/" + ending + (ending.equals("svg") ? "+xml" : "");
    }
}
