package org.sirworkbench.script;

import groovy.lang.Closure;
import groovy.lang.Range;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.syntax.support.WordUse;
import org.sirworkbench.syntax.support.WordUse.Argument;
import org.sirworkbench.time.TimeSpan;

/** The arguments of one word, read with errors that point at the argument and show the word's usage. */
public final class Args {
    public final WordUse said;

    private final String usage;

    public Args(WordUse said, String usage) {
        this.said = said;
        this.usage = usage;
    }

    public Span at() {
        return said.at();
    }

    public List<Argument> positional() {
        return said.positional().stream()
                .filter(argument -> !(argument.value() instanceof Closure))
                .toList();
    }

    /** Takes {@code vector(a: 1)} as {@code vector([a: 1])}, unless the values look like options of a missing file. */
    public Args orNamedAsMap() {
        if (!said.positional().isEmpty()
                || said.named().stream().allMatch(argument -> argument.value() instanceof CharSequence)) {
            return this;
        }
        options(said.named().stream().map(Argument::name).toList());
        Map<String, Object> map = new LinkedHashMap<>();
        said.named().forEach(argument -> map.put(argument.name(), argument.value()));
        return new Args(
                new WordUse(said.word(), at(), said.script(), List.of(new Argument("", map, at())), List.of()), usage);
    }

    /** The named arguments of a word that takes any names, and nothing else. */
    public List<Argument> settings() {
        count(0, 0);
        if (said.named().isEmpty()) {
            throw misuse(at(), "'" + said.word() + "' needs names and values");
        }
        return said.named();
    }

    /** Throws for an option that is not one of these, or is given twice. */
    public Args options(Collection<String> known) {
        Diagnostics found = new Diagnostics();
        Set<String> seen = new HashSet<>();
        for (Argument option : said.named()) {
            if (!known.contains(option.name())) {
                found.error(
                        Code.ARGUMENT,
                        option.at(),
                        "'" + said.word() + "' has no option '" + option.name() + "'"
                                + (known.isEmpty() ? "" : " here"),
                        known.isEmpty()
                                ? "write it as: " + usage
                                : Spelling.suggest(option.name(), known, "its options are"));
            } else if (!seen.add(option.name())) {
                found.error(Code.ARGUMENT, option.at(), "'" + option.name() + "' is given twice", "keep one of them");
            }
        }
        found.throwErrors();
        return this;
    }

    public Args options(String... known) {
        return options(List.of(known));
    }

    /** Throws unless there are this many arguments without a name, blocks aside. */
    public Args count(int least, int most) {
        int count = positional().size();
        if (count < least || count > most) {
            throw count < least
                    ? misuse(at(), "'" + said.word() + "' needs more than this")
                    : misuse(positional().get(most).at(), "'" + said.word() + "' does not expect this");
        }
        return this;
    }

    public Argument get(int position) {
        return positional().get(position);
    }

    public Optional<Argument> first() {
        return positional().stream().findFirst();
    }

    public Optional<Argument> option(String name) {
        return said.named().stream()
                .filter(option -> option.name().equals(name))
                .findFirst();
    }

    public Argument required(String name) {
        return option(name).orElseThrow(() -> misuse(at(), "'" + said.word() + "' needs " + name + ":"));
    }

    public Optional<Closure<?>> block() {
        return said.positional().stream()
                .map(Argument::value)
                .filter(Closure.class::isInstance)
                .<Closure<?>>map(Closure.class::cast)
                .findFirst();
    }

    public Closure<?> requiredBlock() {
        return block().orElseThrow(() -> misuse(at(), "'" + said.word() + "' needs a block in braces"));
    }

    public double number(Argument argument) {
        if (argument.value() instanceof Number number) {
            return number.doubleValue();
        }
        throw wrong(argument, "a number");
    }

    public double number(String option, double otherwise) {
        return option(option).map(this::number).orElse(otherwise);
    }

    public long whole(Argument argument) {
        double value = number(argument);
        if (value != Math.rint(value) || Math.abs(value) > Long.MAX_VALUE) {
            throw misuse(argument.at(), "this must be a whole number, not " + Numbers.brief(value));
        }
        return ((Number) argument.value()).longValue();
    }

    /** A count; one too large for an int is the largest int, which every limit refuses. */
    public int count(String option, int otherwise) {
        return option(option)
                .map(argument -> (int) Math.max(-1, Math.min(Integer.MAX_VALUE, whole(argument))))
                .orElse(otherwise);
    }

    public String text(Argument argument) {
        if (argument.value() instanceof CharSequence || argument.value() instanceof LocalDate) {
            return argument.value().toString();
        }
        throw wrong(argument, "text in quotes");
    }

    public Optional<String> text(String option) {
        return option(option).map(this::text);
    }

    /** One name or a list of them. */
    public List<String> names(String option) {
        return option(option)
                .map(argument -> each(argument).stream().map(this::text).toList())
                .orElse(List.of());
    }

    public boolean flag(String option) {
        return option(option)
                .map(argument -> {
                    if (argument.value() instanceof Boolean on) {
                        return on;
                    }
                    throw wrong(argument, "true or false");
                })
                .orElse(false);
    }

    public Path path(Argument argument) {
        try {
            String name = argument.value() instanceof File || argument.value() instanceof Path
                    ? argument.value().toString()
                    : text(argument);
            return Path.of(name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name);
        } catch (InvalidPathException e) {
            throw new SirException(
                    Code.FILE,
                    argument.at(),
                    "this cannot be the name of a file: " + e.getReason(),
                    "choose a simpler name");
        }
    }

    /** The two ends of a range, in the order they were written. */
    public List<Argument> ends(Argument argument) {
        List<?> ends = argument.value() instanceof Range<?> range
                ? range.isReverse() ? List.of(range.getTo(), range.getFrom()) : List.of(range.getFrom(), range.getTo())
                : argument.value() instanceof List<?> pair && pair.size() == 2 ? pair : null;
        if (ends == null) {
            throw wrong(argument, "a range such as 0..100");
        }
        return ends.stream()
                .map(end -> new Argument(argument.name(), end, argument.at()))
                .toList();
    }

    /** The members of a list, or the one value. */
    public List<Argument> each(Argument argument) {
        Object value = argument.value() instanceof Object[] array ? Arrays.asList(array) : argument.value();
        if (value instanceof Range<?> range
                && range.getTo() instanceof Number to
                && range.getFrom() instanceof Number from
                && to.doubleValue() - from.doubleValue() > TimeSpan.MAX_ROWS) {
            throw misuse(
                    argument.at(), "this range has more than " + TimeSpan.MAX_ROWS + " members, which is the limit");
        }
        return value instanceof Collection<?> many
                ? many.stream()
                        .flatMap(item -> each(new Argument(argument.name(), item, argument.at())).stream())
                        .toList()
                : List.of(argument);
    }

    public SirException wrong(Argument argument, String wanted) {
        return misuse(
                argument.at(),
                (argument.name().isEmpty() ? "this" : "'" + argument.name() + "'") + " must be " + wanted + ", not "
                        + Failures.describe(argument.value()));
    }

    public SirException misuse(Span at, String message) {
        return new SirException(Code.ARGUMENT, at, message, "write it as: " + usage);
    }
}
