package org.sirworkbench.script.words;

import groovy.lang.Closure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.io.WholeFile;
import org.sirworkbench.picture.FileNames;
import org.sirworkbench.report.ComparedRows;
import org.sirworkbench.report.ImageFile;
import org.sirworkbench.report.Markdown;
import org.sirworkbench.report.Report;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Block;
import org.sirworkbench.script.Output;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.OwnTable;
import org.sirworkbench.script.results.RunPlots;
import org.sirworkbench.script.results.RunResult;
import org.sirworkbench.syntax.support.WordUse;
import org.sirworkbench.syntax.support.WordUse.Argument;

/**
 * {@code report}, {@code text} and {@code section}. Reports are written when the script has ended well, and not before.
 */
final class ReportWords {
    /** The words that take a caption. */
    private static final List<String> SHOWING = List.of(
            "plot",
            "phase",
            "panels",
            "explore",
            "diagram",
            "equations",
            "summary",
            "parameters",
            "compare",
            "csv",
            "table",
            "image");

    private static final Pattern WIDTH = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)(mm|cm|in|px|%)");

    private final Interpreter session;
    private final Map<Path, Report> finished = new LinkedHashMap<>();
    /** What the script shows outside any report block, if the command line asks for a report. */
    private final Report loose = new Report("");

    /** Where what is shown goes now. */
    private Report open = loose;

    private boolean claimed;

    /** A report block. */
    static final class ReportBlock extends Block {
        final Report report;

        ReportBlock(Report report) {
            this.report = report;
        }
    }

    ReportWords(Interpreter session) {
        this.session = session;
    }

    /** After the words that show things, for it gives them their captions. */
    void addTo(Words words) {
        words.action(
                "report",
                "report('Title', to: 'plan.html', author: 'Name') { text 'Markdown'; plot base }",
                this::report);
        words.action(
                "text",
                "text 'Some **Markdown**.'",
                args -> inReport(
                        args,
                        report -> report.text(typeset(
                                args,
                                String.valueOf(args.options().count(1, 1).get(0).value())))));
        words.action("section", "section 'Results'", args -> {
            inReport(
                    args,
                    report -> report.section(
                            typeset(args, args.text(args.options().count(1, 1).get(0)))));
            args.block().ifPresent(Closure::call);
        });
        words.action(
                "image",
                "image 'map.png', width: '85mm', alt: 'A map of the cases'",
                args -> inReport(args, report -> image(args, report)));
        words.action("table", "table([[Option: 'Schools', Cost: 12], [Option: 'Vaccine', Cost: 30]])", this::table);
        words.action("compare", "compare base, lockdown, show: ['H', 'Attack rate']", this::compare);
        SHOWING.forEach(name -> words.all.computeIfPresent(
                name, (key, word) -> new Words.Word(word.usage(), args -> captioned(word, args))));
    }

    /** The output that also keeps what is shown, for the report that the command line asks for. */
    Output keeping(Output output) {
        return new ReportOutput(loose, output, true);
    }

    /** Writes every report, each with its closing section. All are made before any is written. */
    void writeAll() {
        session.options
                .report()
                .filter(path -> !claimed)
                .ifPresent(path -> finished.put(path, AutomaticReport.of(session, loose)));
        Map<Path, byte[]> files = new LinkedHashMap<>();
        finished.forEach((path, report) -> {
            Provenance.addTo(report, session);
            report.files(String.valueOf(path.getFileName()))
                    .forEach((name, bytes) -> files.put(path.resolveSibling(name), bytes));
        });
        files.keySet().forEach(session.files::output);
        files.forEach((path, bytes) -> {
            if (finished.containsKey(path)) {
                session.save(path, file -> WholeFile.write(file, out -> out.write(bytes)));
            } else {
                WholeFile.write(session.files.output(path), out -> out.write(bytes));
            }
        });
        discard();
    }

    void discard() {
        finished.clear();
    }

    private void report(Args args) {
        String title = args.options("to", "author", "date")
                .count(0, 1)
                .first()
                .map(args::text)
                .orElse(session.files.stem());
        if (session.current(ReportBlock.class).isPresent()) {
            throw new SirException(
                    Code.MISPLACED, "a report cannot be inside another", "use section 'Name' to divide a report");
        }
        claimed |= args.option("to").isEmpty();
        Path path = args.option("to")
                .map(args::path)
                .or(session.options::report)
                .orElse(Path.of(FileNames.safe(title) + ".html"));
        Report.checkName(path);
        session.files.output(path);
        if (finished.containsKey(path)) {
            throw new SirException(
                    Code.FILE,
                    "this script has already made a report called " + path,
                    "give each report a name of its own, as in to: \"report-${region}.html\"");
        }
        String byline = Stream.of(
                        String.join(", ", args.names("author")),
                        args.text("date").orElse(""))
                .filter(part -> !part.isBlank())
                .collect(Collectors.joining(" · "));
        ReportBlock draft = new ReportBlock(new Report(typeset(args, title), byline));
        Report outer = open;
        open = draft.report;
        try {
            session.redirect(
                    new ReportOutput(draft.report, session.output(), false),
                    () -> session.within(draft, args.requiredBlock()));
        } finally {
            open = outer;
        }
        draft.found.throwErrors();
        session.ask();
        finished.put(path, draft.report);
    }

    private void inReport(Args args, Consumer<Report> work) {
        session.in(ReportBlock.class, "a report", args, draft -> work.accept(draft.report));
    }

    /** What goes to no report has its caption printed. */
    private Object captioned(Words.Word word, Args args) {
        // A list is a column of a table.
        Optional<Argument> caption = args.option("caption").filter(given -> !(given.value() instanceof Collection));
        if (caption.isEmpty()) {
            return word.meaning().apply(args);
        }
        String text = typeset(args, args.text(caption.get()));
        WordUse said = args.said;
        List<Argument> others = new ArrayList<>(said.named());
        others.remove(caption.get());
        Args rest =
                new Args(new WordUse(said.word(), said.at(), said.script(), said.positional(), others), word.usage());
        int first = open.size();
        Object value = word.meaning().apply(rest);
        if (open.size() > first) {
            open.caption(first, text);
        } else {
            session.output().aside(Markdown.plain(text));
        }
        return value;
    }

    /** The same text, after a warning for each formula in it that cannot be typeset. */
    private String typeset(Args args, String text) {
        for (String fault : text.contains("$") ? Markdown.faults(text) : List.<String>of()) {
            session.warn(Diagnostic.warning(
                    Code.PICTURE, args.at(), fault, "mend the LaTeX; if these are dollar signs, write each as \\\\$"));
        }
        return text;
    }

    private void image(Args args, Report report) {
        Path given = args.path(args.options("width", "alt").count(1, 1).get(0));
        String width = args.option("width")
                .map(option -> (option.value() + (option.value() instanceof Number ? "px" : "")).replace(" ", ""))
                .orElse("");
        if (!width.isEmpty() && !WIDTH.matcher(width).matches()) {
            throw args.wrong(args.required("width"), "a length in mm, cm, in, px or %");
        }
        report.image(
                ImageFile.read(session.files.input(args.said.script(), given)),
                args.text("alt").orElse(String.valueOf(given.getFileName())),
                width);
    }

    private void table(Args args) {
        Sheet sheet = OwnTable.of(args);
        if (args.option("to").isEmpty() && session.current(ReportBlock.class).isPresent()) {
            Stream.concat(sheet.header().stream(), sheet.rows().stream().flatMap(List::stream))
                    .forEach(cell -> typeset(args, cell));
            open.ownSheet(sheet);
        } else {
            new OutputWords(session).sheets(args, List.of(sheet));
        }
    }

    private void compare(Args args) {
        OutputWords output = new OutputWords(session);
        List<RunResult> runs = output.runs(args.options("to", "show"));
        if (runs.size() < 2) {
            throw args.misuse(args.at(), "'compare' needs two scenarios or more");
        }
        List<String> show = args.names("show");
        output.sheets(args, List.of(RunPlots.asked(runs, () -> ComparedRows.of(RunPlots.shown(runs), show))));
    }
}
