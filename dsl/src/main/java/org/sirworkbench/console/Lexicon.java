package org.sirworkbench.console;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.sirworkbench.console.ScriptScan.Mention;
import org.sirworkbench.console.ScriptScan.NameRole;
import org.sirworkbench.report.Resources;
import org.sirworkbench.script.Options;
import org.sirworkbench.script.Product;
import org.sirworkbench.script.words.Interpreter;

/**
 * What the editor knows of the language. The words are those that an interpreter registers; their options and their
 * help are read from the manual. So a new word needs nothing here.
 */
final class Lexicon {
    private static final Pattern SPAN = Pattern.compile("`([^`]+)`");
    private static final Pattern OTHER_PAGES =
            Pattern.compile("(java|architecture|codes|command|performance|coming-from-r)\\.md");
    private static final Pattern NOT_CODE =
            Pattern.compile("(sir |-).*|\\S*\\.(sir|csv|md|html|png|svg|pdf|txt|xlsx|zip)");
    /** The rank of a passage that begins with a name; one that only mentions it has 1, and an example 0. */
    private static final int HEADING = 4;

    private static final String REFERENCE = "language.md";

    /**
     * Where the manual speaks of a name.
     *
     * @param line counted from 0
     * @param markdown its table row or paragraph
     * @param rank how squarely it is about the name
     */
    record Passage(String page, int line, String markdown, int rank) {}

    private final Map<String, String> usages = new TreeMap<>();
    private final Map<String, Set<String>> options = new HashMap<>();
    /** The keys that the manual presents by themselves, which no parameter of an example is. */
    private final Set<String> presented = new TreeSet<>();
    /** By call, the keys of examples in which they may be the user's names. */
    private final Map<String, Set<String>> doubtful = new HashMap<>();

    private final Set<String> members = new TreeSet<>();
    private final Set<String> functions = new TreeSet<>();
    private final Map<String, Passage> passages = new HashMap<>();
    /** The words whose options a page is describing. */
    private final List<String> topics = new ArrayList<>();

    private static final class Holder {
        static final Lexicon ONE = new Lexicon();
    }

    private Lexicon() {
        Interpreter session = new Interpreter(Options.in(Path.of("")), null);
        session.words().stream()
                .filter(ScriptScan.NAME.asMatchPredicate())
                .forEach(word -> usages.put(word, session.usage(word)));
        usages.values().forEach(usage -> learn(new ScriptScan(usage).mentions));
        Product.manual().stream()
                .filter(page -> !OTHER_PAGES.matcher(page).matches())
                .forEach(this::read);
        doubtful.forEach((call, keys) -> keys.stream()
                .filter(key -> presented.contains(key) && !takesNames(call))
                .forEach(key -> add(options, call, key)));
    }

    static Lexicon get() {
        return Holder.ONE;
    }

    Set<String> words() {
        return Collections.unmodifiableSet(usages.keySet());
    }

    /** Empty for what is no word. */
    String usage(String word) {
        return usages.getOrDefault(word, "");
    }

    /** Whether a word's keys are the model's names, as in {@code params beta: 0.3}. */
    boolean takesNames(String word) {
        return new ScriptScan(usage(word))
                .mentions.stream()
                        .filter(key -> key.role() == NameRole.KEY && key.call().equals(word))
                        .findFirst()
                        .filter(key -> key.start() == word.length() + 1 && !presented.contains(key.name()))
                        .isPresent();
    }

    Set<String> optionsOf(String call) {
        return Collections.unmodifiableSet(options.getOrDefault(call, Set.of()));
    }

    /** Whether the manual has this as an option of anything. */
    boolean isOption(String name) {
        return presented.contains(name) || options.values().stream().anyMatch(known -> known.contains(name));
    }

    /** What can follow a dot. */
    Set<String> members() {
        return Collections.unmodifiableSet(members);
    }

    /** Calls that are no words, such as the families of {@code observe}. */
    Set<String> functions() {
        return Collections.unmodifiableSet(functions);
    }

    /** An option is asked for as {@code plot show:}, or as {@code show:}. */
    Optional<Passage> passage(String name) {
        return Optional.ofNullable(passages.get(name))
                .or(() -> name.contains(" ") ? passage(name.substring(name.indexOf(' ') + 1)) : Optional.empty());
    }

    private void read(String page) {
        List<String> lines = Resources.text("docs/" + page).lines().toList();
        topics.clear();
        int at = 0;
        while (at < lines.size()) {
            String first = lines.get(at);
            boolean fenced = first.startsWith("```");
            int end = at + 1;
            while (end < lines.size()
                    && (fenced
                            ? !lines.get(end).startsWith("```")
                            : !first.matches("([|#].*)?") && !lines.get(end).matches("(([|#]|```|- ).*)?"))) {
                end++;
            }
            String block = String.join("\n", lines.subList(fenced ? at + 1 : at, end));
            if (first.equals("```groovy")) {
                example(new Passage(page, at + 1, "", 0), block);
            } else if (!fenced) {
                prose(new Passage(page, at, block, 0));
            }
            at = fenced ? end + 1 : end;
        }
    }

    private void example(Passage start, String code) {
        List<Mention> mentions = new ScriptScan(code).mentions;
        learn(mentions);
        for (Mention mention : mentions) {
            if (mention.role() == NameRole.CALLED && usages.containsKey(mention.name())) {
                int line = (int) code.substring(0, mention.start())
                        .chars()
                        .filter(c -> c == '\n')
                        .count();
                note(mention.name(), new Passage(start.page(), start.line() + line, "", 0), 0);
            }
        }
    }

    private void prose(Passage passage) {
        String text = passage.markdown();
        boolean row = text.startsWith("|");
        List<String> subjects = row ? List.copyOf(topics) : List.of();
        if (text.startsWith("| Option of `")) {
            topics.clear();
        }
        for (MatchResult span : SPAN.matcher(text).results().toList()) {
            String code = span.group(1).replace('\n', ' ');
            List<Mention> mentions = new ScriptScan(code).mentions;
            if (mentions.isEmpty() || NOT_CODE.matcher(code).matches()) {
                continue;
            }
            boolean firstCell = row && span.start() < text.indexOf(" | ");
            boolean heads = firstCell
                    ? text.startsWith("| `")
                    : text.substring(0, span.start()).matches("(#+ |- )?(An? )?");
            Mention lead = mentions.get(0);
            learn(mentions);
            if (lead.role() != NameRole.KEY && usages.containsKey(lead.name())) {
                subjects = heads || subjects.isEmpty() ? List.of(lead.name()) : subjects;
                // As in the header "Option of `plot` and `phase`".
                if (topics.isEmpty() || (firstCell && text.startsWith("| Option of `"))) {
                    topics.add(lead.name());
                }
            } else if (heads && row && code.matches("\\p{Ll}\\w+(\\(.*)?")) {
                (code.contains(":") || code.matches("\\w+\\(\\p{L}.*") ? functions : members).add(lead.name());
            }
            int rank = heads && !text.contains("| see [") ? HEADING : 1;
            for (Mention mention : mentions) {
                boolean leads = mention.equals(lead);
                if (mention.role() == NameRole.KEY && (leads || !mention.call().isEmpty())) {
                    List<String> calls = leads ? subjects : List.of(mention.call());
                    if (leads || code.substring(mention.end()).matches(":([,)].*)?")) {
                        presented.add(mention.name());
                        calls.forEach(call -> add(doubtful, call, mention.name()));
                    }
                    calls.forEach(call -> note(call + " " + mention.name() + ":", passage, rank));
                    note(mention.name() + ":", passage, rank + (leads ? 1 : 0));
                } else if (leads || mention.role() == NameRole.CALLED || mention.role() == NameRole.MEMBER) {
                    // A word is shown in use; a result of the same name stands alone.
                    note(
                            mention.name(),
                            passage,
                            rank + (leads ? 1 : 0) + (heads && mention.role() == NameRole.CALLED ? 1 : 0));
                }
            }
        }
    }

    private void learn(List<Mention> mentions) {
        for (Mention mention : mentions) {
            if (mention.role() == NameRole.KEY && !mention.call().isEmpty()) {
                add(mention.keyed() ? doubtful : options, mention.call(), mention.name());
            } else if (mention.role() == NameRole.MEMBER) {
                members.add(mention.name());
            }
        }
    }

    private static void add(Map<String, Set<String>> keys, String call, String key) {
        keys.computeIfAbsent(call, absent -> new TreeSet<>()).add(key);
    }

    private void note(String name, Passage passage, int rank) {
        int bonus = passage.page().startsWith(name) ? 2 : passage.page().equals(REFERENCE) ? 1 : 0;
        Passage ranked = new Passage(passage.page(), passage.line(), passage.markdown(), 2 * rank + bonus);
        passages.merge(name, ranked, (old, fresh) -> fresh.rank() > old.rank() ? fresh : old);
    }
}
