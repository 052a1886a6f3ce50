package org.sirworkbench.console;

import java.awt.Point;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.swing.text.JTextComponent;
import org.fife.ui.autocomplete.BasicCompletion;
import org.fife.ui.autocomplete.Completion;
import org.fife.ui.autocomplete.CompletionProviderBase;
import org.fife.ui.autocomplete.ParameterizedCompletion;
import org.sirworkbench.console.ScriptScan.Mention;
import org.sirworkbench.console.ScriptScan.NameRole;
import org.sirworkbench.expr.Op;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.report.Html;
import org.sirworkbench.report.Markdown;
import org.sirworkbench.syntax.CodeMask;

/** What could be typed at the caret, the likeliest first. */
final class Completer extends CompletionProviderBase {
    /** The list opens by itself after this many letters. */
    private static final int UNASKED = 3;

    private static final String OF_MODEL = "in the model";

    private final ScriptEditor editor;
    private final Lexicon lexicon = Lexicon.get();

    /** Its topic is what the manual is asked about; empty for nothing. */
    private final class Offer extends BasicCompletion {
        private final String topic;
        private final String usage;

        Offer(String text, String kind, String topic) {
            this(text, kind, topic, lexicon.usage(topic));
        }

        Offer(String text, String kind, String topic, String usage) {
            super(Completer.this, text, kind);
            this.topic = topic;
            this.usage = usage;
        }

        @Override
        public String getSummary() {
            String help = lexicon.passage(topic)
                    .map(passage ->
                            passage.markdown().replaceAll("^\\| |^- | \\|$", "").replace(" | ", "\n\n"))
                    .orElse("");
            return "<html><b>" + Html.escape(getReplacementText()) + "</b> " + Html.escape(getShortDescription())
                    + (usage.isEmpty() || help.contains(usage) ? "" : "<p><code>" + Html.escape(usage) + "</code></p>")
                    + Markdown.ofManual(help).replaceAll("</?a\\b[^>]*>", "");
        }
    }

    Completer(ScriptEditor editor) {
        this.editor = editor;
    }

    @Override
    public String getAlreadyEnteredText(JTextComponent component) {
        String text = editor.getText();
        int start = editor.getCaretPosition();
        while (start > 0 && ScriptEditor.isOfName(text.charAt(start - 1))) {
            start--;
        }
        return text.substring(start, editor.getCaretPosition());
    }

    /** Whether the list should open unasked. After a whole name it should not, or Enter would change that name. */
    boolean isWanted() {
        String typed = getAlreadyEnteredText(editor);
        if (typed.length() < UNASKED) {
            return false;
        }
        List<Completion> offers = getCompletions(editor);
        return !offers.isEmpty()
                && offers.stream().noneMatch(offer -> offer.getReplacementText().equals(typed));
    }

    @Override
    public List<Completion> getCompletions(JTextComponent component) {
        return getCompletionsImpl(component);
    }

    @Override
    protected List<Completion> getCompletionsImpl(JTextComponent component) {
        String typed = getAlreadyEnteredText(component);
        int start = editor.getCaretPosition() - typed.length();
        String before = editor.getText().substring(0, start);
        // What is being typed is not yet one of the script's names.
        ScriptNames names =
                new ScriptNames(before + " " + editor.getText().substring(editor.getCaretPosition()), editor.origin());
        Map<String, Completion> offers = new LinkedHashMap<>();
        String code = new CodeMask(before + "x").code;
        if (code.endsWith("x")) {
            inCode(before, names, offers);
        } else if (code.endsWith("' ") || code.endsWith("\" ")) {
            Mention here = last(before.substring(0, start - 1) + " x");
            boolean model = here.call().equals("model");
            add(offers, names, model ? BuiltIns.names() : names.ofModels, model ? "built-in model" : OF_MODEL);
        }
        return offers.values().stream()
                .filter(offer -> offer.getReplacementText().regionMatches(true, 0, typed, 0, typed.length()))
                .sorted(Comparator.comparing(
                        offer -> !offer.getReplacementText().startsWith(typed)))
                .toList();
    }

    @Override
    public List<Completion> getCompletionsAt(JTextComponent component, Point point) {
        return List.of();
    }

    @Override
    public List<ParameterizedCompletion> getParameterizedCompletions(JTextComponent component) {
        return List.of();
    }

    private void inCode(String before, ScriptNames names, Map<String, Completion> offers) {
        Mention here = last(before + "x:");
        if (!here.name().equals("x") || here.start() != before.length()) {
            return;
        } else if (here.role() == NameRole.MEMBER) {
            lexicon.members().forEach(name -> offers.put(name, new Offer(name, "result", name)));
            return;
        }
        boolean key = here.role() == NameRole.KEY && !here.call().isEmpty();
        if (key && lexicon.takesNames(here.call())) {
            add(offers, names, names.ofModels.stream().map(name -> name + ": ").toList(), OF_MODEL);
        }
        for (String option : key ? lexicon.optionsOf(here.call()) : Set.<String>of()) {
            offers.putIfAbsent(
                    option + ": ",
                    new Offer(option + ": ", "option of " + here.call(), here.call() + " " + option + ":"));
        }
        if (key && lexicon.takesNames(here.call())) {
            return;
        }
        boolean inBlock = here.blocks().stream().anyMatch(lexicon.words()::contains);
        boolean starts = here.role() == NameRole.KEY && here.call().isEmpty();
        if (starts) {
            words(offers);
        }
        add(offers, names, inBlock ? names.ofModels : List.of(), OF_MODEL);
        add(offers, names, names.variables, "in the script");
        words(offers);
        Stream.concat(
                        Op.functions().keySet().stream().sorted(),
                        inBlock ? lexicon.functions().stream() : Stream.empty())
                .forEach(name -> offers.putIfAbsent(name, new Offer(name, "function", name)));
    }

    private void words(Map<String, Completion> offers) {
        lexicon.words().forEach(word -> offers.putIfAbsent(word, new Offer(word, "word", word)));
    }

    private void add(Map<String, Completion> offers, ScriptNames script, Collection<String> names, String kind) {
        for (String name : names) {
            String line = script.lines.getOrDefault(name.replace(": ", ""), "");
            offers.putIfAbsent(name, new Offer(name, kind, "", line.strip()));
        }
    }

    private static Mention last(String text) {
        List<Mention> mentions = new ScriptScan(text).mentions;
        return mentions.isEmpty()
                ? new Mention("", 0, NameRole.READ, "", false, List.of())
                : mentions.get(mentions.size() - 1);
    }
}
