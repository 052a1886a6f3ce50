package org.sirworkbench.expr;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.expr.Expr.Num;

/** The kinds of random term. Where there is no chance, each stands for its mean. */
public enum Randomness {
    BINOMIAL("binomial", "n", "p"),
    POISSON("poisson", "mean"),
    NORMAL("normal", "mean", "sd"),
    /** Gamma white noise with mean 1, as a factor of a flow (He, Ionides and King 2010). */
    NOISE("noise", "sd"),
    /** Gaussian white noise in Itô's sense, as a term of a derivative. */
    WHITE_NOISE("whiteNoise", "sd");

    private final String word;
    private final String arguments;

    Randomness(String word, String... arguments) {
        this.word = word;
        this.arguments = String.join(", ", arguments);
    }

    public static Optional<Randomness> named(String word) {
        return Arrays.stream(values()).filter(kind -> kind.word.equals(word)).findFirst();
    }

    public String word() {
        return word;
    }

    public List<String> arguments() {
        return List.of(arguments.split(", "));
    }

    /** Whether it is drawn once in each step of discrete time, and is no process in continuous time. */
    public boolean isDraw() {
        return this != NOISE && this != WHITE_NOISE;
    }

    public Expr mean(List<Expr> of) {
        return switch (this) {
            case BINOMIAL -> of.get(0).times(of.get(1));
            case POISSON, NORMAL -> of.get(0);
            case NOISE -> Num.ONE;
            case WHITE_NOISE -> Num.ZERO;
        };
    }
}
