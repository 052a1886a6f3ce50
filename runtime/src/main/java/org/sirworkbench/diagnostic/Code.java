package org.sirworkbench.diagnostic;

/**
 * The families of errors and warnings. Logic tests these, and never a message. An id is never changed or used again,
 * and docs/codes.md explains each.
 */
public enum Code {
    SYNTAX("E101"),
    NOTATION("E102"),
    UNKNOWN_WORD("E103"),
    ARGUMENT("E104"),
    MISPLACED("E105"),
    NOT_A_FORMULA("E106"),
    GROOVY_FAILED("E107"),
    FUNCTION_FAILED("E108"),
    CHANGED_INPUT("E109"),
    COPIED_VALUE("W110"),
    LIMIT("E111"),
    OUR_FAULT("E112"),
    UNKNOWN_NAME("E201"),
    NO_VALUE("E202"),
    CONFLICT("E203"),
    CIRCLE("E204"),
    COMPUTED("E205"),
    UNUSED("E206"),
    NO_EFFECT("W207"),
    BAD_VALUE("E208"),
    GROUPS("E209"),
    TOTAL("E210"),
    TOTAL_DRIFTS("W211"),
    TIME("E212"),
    DATE("E213"),
    METHOD("E214"),
    INTERVENTION("E215"),
    SCHEDULE("E216"),
    SIDE_EFFECT("W217"),
    STRUCTURE("E218"),
    NORMALISED("W219"),
    INCOMPLETE("E220"),
    OUTSIDE_THE_RUN("W221"),
    NOT_A_NUMBER("E301"),
    STALLED("E302"),
    DRAINED("E303"),
    INACCURATE("W304"),
    NEGATIVE("W305"),
    UNDEFINED_OUTPUT("W306"),
    NOT_FLOWS("E307"),
    NOT_EVENTS("E308"),
    STOCHASTIC_DOUBT("W309"),
    CUT_SHORT("W310"),
    NO_SUCH_RESULT("E311"),
    NO_R0("E401"),
    WITHHELD("E402"),
    READING("W403"),
    RATES_VARY("W404"),
    NO_EQUILIBRIUM("E405"),
    SWEEP("E501"),
    SWEEP_DOUBT("W502"),
    FIT("E503"),
    NO_FIT("E504"),
    FIT_DOUBT("W505"),
    FILE("E601"),
    TABLE("E602"),
    CELL("E603"),
    DATA_READING("W604"),
    PICTURE("E605"),

    CLUSTER("E701"),
    STAYS_LOCAL("W702");

    private final String id;

    Code(String id) {
        this.id = id;
    }

    /** What users see, such as E201. */
    public String id() {
        return id;
    }
}
