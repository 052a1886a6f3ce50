package org.sirworkbench.script;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** The table of the language's words. */
public final class Words {
    /** @param usage an example, shown when the word is misused */
    public record Word(String usage, Function<Args, Object> meaning) {}

    public final Map<String, Word> all = new LinkedHashMap<>();

    /** Adds a word that gives a value. */
    public void value(String word, String usage, Function<Args, Object> meaning) {
        all.put(word, new Word(usage, meaning));
    }

    /** Adds a word that only does something. */
    public void action(String word, String usage, Consumer<Args> meaning) {
        value(word, usage, args -> {
            meaning.accept(args);
            return null;
        });
    }
}
