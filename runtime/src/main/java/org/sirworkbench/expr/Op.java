package org.sirworkbench.expr;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The operators and functions of equations. Truth is 1 and falsehood 0; any number but 0 counts as true. */
public enum Op {
    IF("?", 3, 1),
    OR("||", 2, 2),
    AND("&&", 2, 3),
    EQ("==", 2, 4),
    NE("!=", 2, 4),
    LT("<", 2, 5),
    LE("<=", 2, 5),
    GT(">", 2, 5),
    GE(">=", 2, 5),
    ADD("+", 2, 6),
    SUB("-", 2, 6),
    MUL("*", 2, 7),
    DIV("/", 2, 7),
    MOD("%", 2, 7),
    NEG("-", 1, 8),
    NOT("!", 1, 8),
    POW("**", 2, 9),
    EXP("exp", 1),
    LOG("log", 1),
    LOG10("log10", 1),
    SQRT("sqrt", 1),
    ABS("abs", 1),
    MIN("min", 2),
    MAX("max", 2),
    FLOOR("floor", 1),
    CEIL("ceil", 1),
    ROUND("round", 1),
    SIN("sin", 1),
    COS("cos", 1),
    TAN("tan", 1),
    SINH("sinh", 1),
    COSH("cosh", 1),
    TANH("tanh", 1),
    ATAN("atan", 1),
    /** The sum of any number of terms: what a sum over groups expands to. */
    TOTAL("total", -1, 6);

    /** The precedence of what never needs brackets. */
    public static final int ATOM = 10;

    private final String symbol;
    private final int arity;
    private final int precedence;

    Op(String function, int arity) {
        this(function, arity, ATOM);
    }

    Op(String symbol, int arity, int precedence) {
        this.symbol = symbol;
        this.arity = arity;
        this.precedence = precedence;
    }

    /** The functions that equations can call, by name. */
    public static Map<String, Op> functions() {
        Map<String, Op> functions = new LinkedHashMap<>();
        Arrays.stream(values()).filter(Op::isFunction).forEach(op -> functions.put(op.symbol, op));
        functions.put("pow", POW);
        return functions;
    }

    public String symbol() {
        return symbol;
    }

    public int arity() {
        return arity;
    }

    public int precedence() {
        return precedence;
    }

    public boolean isFunction() {
        return precedence == ATOM;
    }

    public boolean isComparison() {
        return precedence == EQ.precedence || precedence == LT.precedence;
    }

    /** Whether the result is a whole number, and so changes only by jumps. */
    public boolean isDiscrete() {
        return isComparison()
                || this == AND
                || this == OR
                || this == NOT
                || this == FLOOR
                || this == CEIL
                || this == ROUND;
    }

    /** Whether the first argument decides which of the others are worked out. */
    public boolean isGuard() {
        return this == IF || this == AND || this == OR;
    }

    /** Whether a later argument is worked out, given the value of the first. */
    public boolean reads(int argument, double first) {
        return !isGuard() || (!Double.isNaN(first) && (first != 0) == (this != OR && argument == 1));
    }

    public Expr of(Expr... arguments) {
        return new Expr.Call(this, List.of(arguments));
    }

    /** The value for these arguments. A comparison with NaN is NaN, so that a fault cannot hide in a condition. */
    public double apply(double... x) {
        return switch (this) {
            case IF -> Double.isNaN(x[0]) ? x[0] : x[0] != 0 ? x[1] : x[2];
            case OR -> x[0] != 0 ? Arithmetic.ne(x[0], 0) : Arithmetic.ne(x[1], 0);
            case AND -> x[0] == 0 ? 0 : Arithmetic.ne(x[0], 0) * Arithmetic.ne(x[1], 0);
            case EQ -> Arithmetic.eq(x[0], x[1]);
            case NE -> Arithmetic.ne(x[0], x[1]);
            case LT -> Arithmetic.lt(x[0], x[1]);
            case LE -> Arithmetic.le(x[0], x[1]);
            case GT -> Arithmetic.gt(x[0], x[1]);
            case GE -> Arithmetic.ge(x[0], x[1]);
            case ADD -> x[0] + x[1];
            case SUB -> x[0] - x[1];
            case MUL -> x[0] * x[1];
            case DIV -> x[0] / x[1];
            case MOD -> x[0] % x[1];
            case NEG -> -x[0];
            case NOT -> Arithmetic.not(x[0]);
            case POW -> Math.pow(x[0], x[1]);
            case EXP -> Math.exp(x[0]);
            case LOG -> Math.log(x[0]);
            case LOG10 -> Math.log10(x[0]);
            case SQRT -> Math.sqrt(x[0]);
            case ABS -> Math.abs(x[0]);
            case MIN -> Math.min(x[0], x[1]);
            case MAX -> Math.max(x[0], x[1]);
            case FLOOR -> Math.floor(x[0]);
            case CEIL -> Math.ceil(x[0]);
            case ROUND -> Arithmetic.round(x[0]);
            case SIN -> Math.sin(x[0]);
            case COS -> Math.cos(x[0]);
            case TAN -> Math.tan(x[0]);
            case SINH -> Math.sinh(x[0]);
            case COSH -> Math.cosh(x[0]);
            case TANH -> Math.tanh(x[0]);
            case ATAN -> Math.atan(x[0]);
            case TOTAL -> Arrays.stream(x).reduce(0, Double::sum);
        };
    }
}
