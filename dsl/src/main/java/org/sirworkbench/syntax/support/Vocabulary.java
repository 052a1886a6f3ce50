package org.sirworkbench.syntax.support;

import java.util.List;
import java.util.Set;

/** The words of the language, as a running script sees them. */
public interface Vocabulary {
    Set<String> words();

    Object say(WordUse use);

    /** Hears of a top-level statement that failed while the script was only being checked. */
    void failed(Throwable failure);

    /** Where the script's own printing goes. */
    void print(String text);

    /** The scripts that have run in this session; an included script's methods are shared. */
    List<ScriptBase> scripts();
}
