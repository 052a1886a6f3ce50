package org.sirworkbench.script.words;

import groovy.lang.Closure;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.io.WholeFile;
import org.sirworkbench.picture.FileNames;
import org.sirworkbench.report.Report;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Block;
import org.sirworkbench.script.Output;
import org.sirworkbench.script.Words;

/**
 * {@code report}, {@code text} and {@code section}. Reports are written when the script has ended well, and not before.
 */
final class ReportWords {
    private final Interpreter session;
    private final Map<Path, Report> finished = new LinkedHashMap<>();
    /** What the script shows outside any report block, if the command line asks for a report. */
    private final Report loose = new Report("");

    private boolean claimed;

    /** A report block. */
    static final class ReportBlock extends Block {
        final Report report;

        ReportBlock(String title) {
            report = new Report(title);
        }
    }

    ReportWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        words.action("report", "report('Title', to: 'plan.html') { text 'Markdown'; plot base }", this::report);
        words.action(
                "text",
                "text 'Some **Markdown**.'",
                args -> session.in(
                        ReportBlock.class,
                        "a report",
                        args,
                        draft -> draft.report.text(
                                String.valueOf(args.options().count(1, 1).get(0).value()))));
        words.action("section", "section 'Results'", args -> {
            session.in(
                    ReportBlock.class,
                    "a report",
                    args,
                    draft -> draft.report.section(
                            args.text(args.options().count(1, 1).get(0))));
            args.block().ifPresent(Closure::call);
        });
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
        Map<Path, String> files = new LinkedHashMap<>();
        finished.forEach((path, report) -> {
            Provenance.addTo(report, session);
            report.files(String.valueOf(path.getFileName()))
                    .forEach((name, text) -> files.put(path.resolveSibling(name), text));
        });
        files.keySet().forEach(session.files::output);
        files.forEach((path, text) -> {
            if (finished.containsKey(path)) {
                session.save(path, file -> WholeFile.write(file, text));
            } else {
                WholeFile.write(session.files.output(path), text);
            }
        });
        discard();
    }

    void discard() {
        finished.clear();
    }

    private void report(Args args) {
        String title = args.options("to").count(0, 1).first().map(args::text).orElse(session.files.stem());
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
        ReportBlock draft = new ReportBlock(title);
        session.redirect(
                new ReportOutput(draft.report, session.output(), false),
                () -> session.within(draft, args.requiredBlock()));
        draft.found.throwErrors();
        session.ask();
        finished.put(path, draft.report);
    }
}
