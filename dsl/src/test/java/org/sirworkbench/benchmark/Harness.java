package org.sirworkbench.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.explorer.Exploration;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Options;
import org.sirworkbench.script.Output;
import org.sirworkbench.script.Session;
import org.sirworkbench.script.words.Interpreter;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.table.Table;

/** Runs scripts and rival programs, and times things. */
final class Harness implements Output {
    /** What the script has asked to explore. */
    Exploration explored;

    private final StringBuilder printed = new StringBuilder();

    /** Runs a script and returns the numbers that it prints. Scripts time themselves with {@code timed { … }}. */
    double[] script(String text, int threads) {
        String clock = "\ndef timed(work) { def began = System.nanoTime(); work(); (System.nanoTime() - began)/1e3 }";
        Path file = Path.of("benchmark.sir");
        new Interpreter(new Options(Path.of(""), Map.of(), List.of(), Optional.empty(), threads, false), this)
                .run(new Source(file.toString(), text + clock), file);
        return numbers(printed.toString());
    }

    static double[] command(String... words) {
        try {
            Process process = new ProcessBuilder(words)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            return numbers(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static double median(double... values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }

    static void report(String name, double value, String unit) {
        System.out.printf(Locale.ROOT, "%-66s %12.5g %s%n", name, value, unit);
    }

    private static double[] numbers(String text) {
        return text.lines()
                .map(String::strip)
                .filter(line -> line.matches("-?[\\d.]+([eE][-+]?\\d+)?"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @Override
    public void print(String text) {
        printed.append(text);
    }

    @Override
    public void picture(Picture picture, Session session) {
        throw new UnsupportedOperationException("benchmarks draw nothing");
    }

    @Override
    public void sheet(Sheet sheet) {
        System.out.print(sheet.text());
    }

    @Override
    public void table(String title, Table table) {
        sheet(Sheet.of(title, table, table.size()));
    }

    @Override
    public void warn(Diagnostic warning) {
        System.err.println(warning);
    }

    @Override
    public void notice(String text) {
        System.err.println(text);
    }

    @Override
    public boolean explore(Exploration offer, Session session) {
        explored = offer;
        return true;
    }
}
