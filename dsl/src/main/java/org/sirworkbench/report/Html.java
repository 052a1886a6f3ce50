package org.sirworkbench.report;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What reports and pages share of HTML. */
public final class Html {
    /**
     * @param script empty for none
     * @param cargo Base64 for the script to read
     */
    public record Assets(String style, String script, String cargo) {
        static final Assets NONE = new Assets("", "", "");

        public Assets after(String firstStyle) {
            return new Assets(firstStyle + style, script, cargo);
        }
    }

    private Html() {}

    /** A whole file. Its policy lets it fetch nothing, and run no script but this one and the kernels that it makes. */
    public static String document(String title, String body, Assets assets) {
        boolean live = !assets.script().isEmpty();
        String policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
                + (live ? "; script-src 'sha256-" + hash(assets.script()) + "' 'unsafe-eval'; worker-src blob:" : "");
        return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"" + policy + "\">\n"
                + "<link rel=\"icon\" href=\"data:,\">\n<title>" + escape(title) + "</title>\n<style>\n"
                + assets.style() + "</style>\n</head>\n<body>\n" + body
                + (live
                        ? "<script id=\"sir-cargo\" type=\"application/gzip\">" + assets.cargo() + "</script>\n<script>"
                                + assets.script() + "</script>\n"
                        : "")
                + "</body>\n</html>\n";
    }

    public static String escape(String text) {
        int plain = 0;
        // A chart has hundreds of texts that need nothing, and a page draws one at each move of a slider.
        while (plain < text.length() && !isSpecial(text.charAt(plain))) {
            plain++;
        }
        return plain == text.length()
                ? text
                : text.replace("&", "&amp;")
                        .replace("<", "&lt;")
                        .replace(">", "&gt;")
                        .replace("\"", "&quot;");
    }

    private static boolean isSpecial(char letter) {
        return letter == '&' || letter == '<' || letter == '>' || letter == '"';
    }

    public static String table(Sheet sheet) {
        return table(sheet, escape(sheet.title()), Html::escape);
    }

    /**
     * @param caption as markup
     * @param markup gives that of a cell's text
     */
    static String table(Sheet sheet, String caption, UnaryOperator<String> markup) {
        StringBuilder body = new StringBuilder();
        List<String> aligned = IntStream.range(
                        0,
                        sheet.rows().isEmpty()
                                ? sheet.header().size()
                                : sheet.rows().get(0).size())
                .mapToObj(column -> sheet.isNumeric(column) ? " class=\"number\"" : "")
                .toList();
        body.append("<div class=\"scroll\" tabindex=\"0\"><table>\n")
                .append(caption.isEmpty() ? "" : "<caption><span>" + caption + "</span></caption>\n");
        if (!sheet.header().isEmpty()) {
            body.append(IntStream.range(0, aligned.size())
                    .mapToObj(i -> "<th scope=\"col\"" + aligned.get(i) + ">"
                            + markup.apply(sheet.header().get(i)) + "</th>")
                    .collect(Collectors.joining("", "<thead><tr>", "</tr></thead>\n")));
        }
        for (List<String> row : sheet.rows()) {
            body.append(IntStream.range(0, row.size())
                    .mapToObj(i -> i == 0
                            ? "<th scope=\"row\">" + markup.apply(row.get(i)) + "</th>"
                            : "<td" + aligned.get(i) + ">"
                                    + cell(row.get(i), !aligned.get(i).isEmpty(), markup) + "</td>")
                    .collect(Collectors.joining("", "<tr>", "</tr>\n")));
        }
        body.append("</table></div>\n");
        sheet.notes()
                .forEach(note ->
                        body.append("<p class=\"note\">").append(escape(note)).append("</p>\n"));
        return body.toString();
    }

    /** A date or a difference after a number goes under it in small print, so that columns stay narrow. */
    private static String cell(String text, boolean numeric, UnaryOperator<String> markup) {
        int aside = numeric && !text.contains("$") ? text.indexOf(" (") : -1;
        return aside < 0
                ? markup.apply(text)
                : escape(text.substring(0, aside)) + " <small>"
                        + escape(text.substring(aside + 1)).replace(") (", ")</small> <small>(") + "</small>";
    }

    private static String hash(String script) {
        try {
            return Base64.getEncoder()
                    .encodeToString(
                            MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}
