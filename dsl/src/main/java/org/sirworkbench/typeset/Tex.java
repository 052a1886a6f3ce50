package org.sirworkbench.typeset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Day;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Expr.Text;
import org.sirworkbench.expr.ExprVisitor;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.model.Stay;

/**
 * Writes names and expressions as LaTeX. Only letters and digits of users' names reach it, so none can be a command.
 */
public final class Tex {
    private static final List<String> GREEK = List.of(
            "alpha",
            "beta",
            "gamma",
            "delta",
            "epsilon",
            "zeta",
            "eta",
            "theta",
            "iota",
            "kappa",
            "lambda",
            "mu",
            "nu",
            "xi",
            "o",
            "pi",
            "rho",
            "varsigma",
            "sigma",
            "tau",
            "upsilon",
            "phi",
            "chi",
            "psi",
            "omega");
    private static final Set<String> CAPITALS =
            Set.of("Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega");
    private static final Pattern SUBSCRIPTED = Pattern.compile("(" + String.join("|", GREEK) + "|"
            + String.join("|", new TreeSet<>(CAPITALS)) + ")(\\d+|\\p{Lu}\\w*)|(\\p{L})(\\d+)|(\\p{Lu})(\\p{Ll})");
    private static final Map<Op, String> SYMBOLS = Map.of(
            Op.LE,
            "\\le",
            Op.GE,
            "\\ge",
            Op.NE,
            "\\ne",
            Op.EQ,
            "=",
            Op.AND,
            "\\;\\text{and}\\;",
            Op.OR,
            "\\;\\text{or}\\;",
            Op.MOD,
            "\\;\\mathrm{mod}\\;");

    private Tex() {}

    /** Greek letters by their names, and subscripts from {@code R0}, {@code beta_h} or {@code Ip}. */
    public static String name(String name, List<String> indices) {
        String stem = name;
        List<String> below = new ArrayList<>();
        Matcher split = SUBSCRIPTED.matcher(name);
        if (name.indexOf('_') > 0 && name.indexOf('_') < name.length() - 1) {
            stem = name.substring(0, name.indexOf('_'));
            Arrays.stream(name.substring(stem.length() + 1).split("_"))
                    .map(Tex::word)
                    .forEach(below::add);
        } else if (split.matches() && !CAPITALS.contains(name)) {
            int group = split.group(1) != null ? 1 : split.group(3) != null ? 3 : 5;
            stem = split.group(group);
            below.add(word(split.group(group + 1)));
        }
        below.addAll(indices);
        return "{" + word(stem) + "}" + (below.isEmpty() ? "" : "_{" + String.join(",", below) + "}");
    }

    public static String of(Expr expr) {
        return expr.accept(new Writer());
    }

    static String of(Stay stay) {
        return "\\text{after }"
                + stay.stages()
                        .map(count -> "\\mathrm{Erlang}(\\text{mean }" + of(stay.mean()) + ",\\ " + of(count)
                                + "\\text{ stages})")
                        .orElse("\\text{exactly }" + of(stay.mean()));
    }

    /** The same as text. */
    static String plain(Stay stay) {
        return "after "
                + stay.stages()
                        .map(count -> "an Erlang stay of mean " + Printer.print(stay.mean()) + " in "
                                + Printer.print(count) + " stages")
                        .orElse("exactly " + Printer.print(stay.mean()));
    }

    private static final class Writer implements ExprVisitor<String> {
        @Override
        public String number(Num number) {
            return Numbers.rounded(number.value(), 10).replaceFirst("e(.*)", "\\\\times10^{$1}");
        }

        @Override
        public String name(Name name) {
            return Tex.name(name.name(), name.indices().stream().map(Tex::index).toList());
        }

        @Override
        public String text(Text text) {
            return Tex.text(text.text());
        }

        @Override
        public String sum(Sum sum) {
            if (sum.body() instanceof Call body
                    && body.op() == Op.MUL
                    && body.part(1) instanceof Call test
                    && test.op() == Op.NE) {
                for (int side = 0; side < 2; side++) {
                    if (test.part(side) instanceof Name own && own.name().equals(sum.index())) {
                        return "\\sum_{" + word(sum.index()) + "\\ne " + of(test.part(1 - side)) + "} "
                                + within(body.part(0), Op.MUL.precedence());
                    }
                }
            }
            return "\\sum" + (sum.index().isEmpty() ? "" : "_{" + word(sum.index()) + "}") + " "
                    + within(sum.body(), Op.MUL.precedence());
        }

        @Override
        public String external(External call) {
            return function(Tex.text(call.name()), call.parts());
        }

        @Override
        public String call(Call call) {
            return Tex.call(call);
        }

        @Override
        public String slot(Slot slot) {
            return Tex.text(slot.name());
        }

        @Override
        public String grouped(Grouped grouped) {
            return Tex.text(Printer.print(grouped));
        }

        @Override
        public String schedule(Schedule schedule) {
            return Tex.text(Printer.print(schedule));
        }

        @Override
        public String day(Day day) {
            return Tex.text(Printer.print(day));
        }

        @Override
        public String delay(Expr.Delay delay) {
            String then = "t-" + within(delay.lag(), Op.MUL.precedence());
            return delay.value() instanceof Name
                    ? of(delay.value()) + "(" + then + ")"
                    : "\\left[" + of(delay.value()) + "\\right]_{" + then + "}";
        }

        @Override
        public String variate(Expr.Variate variate) {
            return switch (variate.kind()) {
                case BINOMIAL -> function("\\mathrm{Binomial}", variate.parts());
                case POISSON -> function("\\mathrm{Poisson}", variate.parts());
                case NORMAL -> function("\\mathrm{Normal}", variate.parts());
                case NOISE -> "\\dfrac{d\\Gamma_{" + of(variate.parts().get(0)) + "}}{dt}";
                case WHITE_NOISE -> within(variate.parts().get(0), Op.MUL.precedence()) + "\\,\\dfrac{dW}{dt}";
            };
        }
    }

    /** Any text, as text. */
    static String text(String text) {
        StringBuilder out = new StringBuilder("\\text{");
        text.codePoints().forEach(c -> {
            if ("#$%&_{}".indexOf(c) >= 0) {
                out.append('\\').appendCodePoint(c).append("{}");
            } else if (c == '\\') {
                out.append("\\backslash{}");
            } else if (c == '^'
                    || c == '~'
                    || c == '\''
                    || c == '"'
                    || c == '@'
                    || c == '`'
                    || Character.isISOControl(c)) {
                out.append(
                        c == '^'
                                ? "\\wedge{}"
                                : c == '~'
                                        ? "\\sim{}"
                                        : c == '@' ? "\\jlatexmatharobase{}" : c == '\'' ? "\\textapos{}" : " ");
            } else {
                out.appendCodePoint(c);
            }
        });
        return out.append('}').toString();
    }

    static String within(Expr expr, int level) {
        boolean loose = Printer.precedence(expr) < level
                && !(expr instanceof Call call && call.op() == Op.DIV && level <= Op.POW.precedence());
        return loose ? "\\left(" + of(expr) + "\\right)" : of(expr);
    }

    private static String index(Index index) {
        return index instanceof Index.Running running
                ? word(running.name())
                        + (running.offset() == 0 ? "" : String.format(Locale.ROOT, "%+d", running.offset()))
                : text(((Index.Label) index).label());
    }

    private static String word(String word) {
        if (word.length() == 1 && word.charAt(0) >= 'α' && word.charAt(0) <= 'ω') {
            return word(GREEK.get(word.charAt(0) - 'α'));
        }
        if ((GREEK.contains(word) && word.length() > 1) || CAPITALS.contains(word)) {
            return "\\" + word + " ";
        }
        return word.matches("[A-Za-z]|\\d+")
                ? word
                : word.matches("[A-Za-z\\d]+") ? "\\mathrm{" + word + "}" : text(word);
    }

    private static String call(Call call) {
        Op op = call.op();
        Expr a = call.part(0);
        int level = op.precedence();
        return switch (op) {
            case IF ->
                "\\left\\{\\begin{array}{ll}" + of(call.part(1)) + "&\\text{if }" + of(a) + "\\\\" + of(call.part(2))
                        + "&\\text{otherwise}\\end{array}\\right.";
            case DIV -> quotient(a, call.part(1));
            case MUL -> product(within(a, level), call.part(1));
            case POW -> "{" + within(a, a instanceof Sum ? Op.ATOM + 1 : Op.ATOM) + "}^{" + of(call.part(1)) + "}";
            case NEG -> "-" + within(a, Op.MUL.precedence());
            case NOT -> "\\text{not }" + within(a, Op.ATOM);
            case SQRT -> "\\sqrt{" + of(a) + "}";
            case ABS -> "\\left|" + of(a) + "\\right|";
            case TOTAL -> call.parts().stream().map(Tex::of).collect(Collectors.joining("+"));
            default ->
                op.isFunction()
                        ? function("\\mathrm{" + op.symbol() + "}", call.parts())
                        : within(a, level) + " " + SYMBOLS.getOrDefault(op, op.symbol()) + " "
                                + within(
                                        call.part(1),
                                        call.part(1) instanceof Call next && next.op() == Op.NEG ? Op.ATOM : level + 1);
        };
    }

    /** A leading minus goes in front of the bar. */
    private static String quotient(Expr above, Expr below) {
        String top = of(above);
        boolean negative = top.startsWith("-") && Printer.precedence(above) >= Op.MUL.precedence();
        return (negative ? "-" : "") + "\\dfrac{" + top.substring(negative ? 1 : 0) + "}{" + of(below) + "}";
    }

    private static String product(String left, Expr factor) {
        String right = within(
                factor,
                Printer.precedence(factor) == Op.MUL.precedence()
                                && !of(factor).startsWith("-")
                                && ((Call) factor).op() != Op.MOD
                        ? Op.MUL.precedence()
                        : Op.POW.precedence());
        boolean words = Character.isDigit(right.charAt(0))
                || right.startsWith("{\\mathrm")
                || left.matches(".*\\\\mathrm\\{\\w+}}$");
        return left + (words ? "\\cdot " : "\\,") + right;
    }

    private static String function(String name, List<Expr> arguments) {
        return name + "\\left(" + arguments.stream().map(Tex::of).collect(Collectors.joining(",")) + "\\right)";
    }
}
