package org.sirworkbench.console;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.swing.SwingUtilities;
import javax.swing.text.Element;
import org.codehaus.groovy.GroovyBugError;
import org.fife.ui.rsyntaxtextarea.RSyntaxDocument;
import org.fife.ui.rsyntaxtextarea.parser.AbstractParser;
import org.fife.ui.rsyntaxtextarea.parser.DefaultParseResult;
import org.fife.ui.rsyntaxtextarea.parser.DefaultParserNotice;
import org.fife.ui.rsyntaxtextarea.parser.ParseResult;
import org.fife.ui.rsyntaxtextarea.parser.ParserNotice;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.report.Html;

/** Underlines {@link Faults} whenever typing pauses. They are looked for off the event thread, which never waits. */
final class Underliner extends AbstractParser {
    private final ScriptEditor editor;
    /** Its thread ends when it is idle, so it needs no closing. */
    private final Executor thread = new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>());

    private volatile String wanted = "";
    private String checked = "";
    private List<Diagnostic> faults = List.of();

    Underliner(ScriptEditor editor) {
        this.editor = editor;
    }

    @Override
    public ParseResult parse(RSyntaxDocument document, String style) {
        DefaultParseResult result = new DefaultParseResult(this);
        Element lines = document.getDefaultRootElement();
        result.setParsedLines(0, Integer.MAX_VALUE);
        String text = editor.getText();
        wanted = text;
        if (text.equals(checked)) {
            faults.stream()
                    .filter(fault -> fault.at().line() > 0 && fault.at().line() <= lines.getElementCount())
                    .forEach(fault -> result.addNotice(notice(fault, lines)));
        } else {
            Path file = editor.origin();
            thread.execute(() -> check(text, file));
        }
        return result;
    }

    private void check(String text, Path file) {
        if (!text.equals(wanted)) {
            return;
        }
        List<Diagnostic> found = find(text, file);
        SwingUtilities.invokeLater(() -> {
            checked = text;
            faults = found;
            editor.forceReparsing(this);
        });
    }

    /** Text that defeats the parser has no underlines; running it says why. */
    private static List<Diagnostic> find(String text, Path file) {
        try {
            return Faults.in(text, file);
        } catch (RuntimeException | GroovyBugError | StackOverflowError unparsed) {
            return List.of();
        }
    }

    private ParserNotice notice(Diagnostic fault, Element lines) {
        Element line = lines.getElement(fault.at().line() - 1);
        int last = Math.max(line.getStartOffset(), line.getEndOffset() - 2);
        int start =
                Math.min(last, line.getStartOffset() + Math.max(0, fault.at().column() - 1));
        DefaultParserNotice notice = new DefaultParserNotice(
                this,
                fault.message() + "; " + fault.remedy().replace('\n', ' '),
                fault.at().line() - 1,
                start,
                Math.max(1, Math.min(fault.at().length(), last + 1 - start)));
        notice.setLevel(fault.isError() ? ParserNotice.Level.ERROR : ParserNotice.Level.WARNING);
        notice.setColor(fault.isError() ? ConsoleOutput.ERROR : ConsoleOutput.WARNING);
        notice.setToolTipText("<html>" + Html.escape(fault.message()) + "<br>"
                + Html.escape(fault.remedy()).replace("\n", "<br>"));
        return notice;
    }
}
