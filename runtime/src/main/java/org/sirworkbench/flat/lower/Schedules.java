package org.sirworkbench.flat.lower;

import java.util.List;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.expr.Curve;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Requirement;
import org.sirworkbench.flat.Variable;

/** Turns {@code steps} and {@code linear} into expressions of time. */
final class Schedules {
    private Schedules() {}

    /** A table look-up if all is plain numbers; else a chain of conditions, so that its parameters can vary. */
    static Expr lower(Schedule schedule, Variables variables, Diagnostics found) {
        if (schedule.times().isEmpty()
                || schedule.times().size() != schedule.values().size()) {
            found.error(
                    Code.SCHEDULE,
                    schedule.at(),
                    "this schedule has no values",
                    "give times and values, as in steps(0: 0.3, 20: 0.15)");
            return Num.ZERO;
        }
        if (schedule.parts().stream().allMatch(part -> Evaluator.constant(part).isPresent())) {
            return curve(schedule, variables, found);
        }
        List<Slot> times = schedule.times().stream()
                .map(time -> variables.hidden(Printer.print(time), Variable.Kind.START, time, schedule.at()))
                .toList();
        Expr value = schedule.values().get(times.size() - 1);
        for (int i = times.size() - 1; i > 0; i--) {
            Slot from = times.get(i - 1);
            Slot to = times.get(i);
            variables.requirements.add(
                    new Requirement(Op.LE.of(from, to), disorder(schedule, "{}", "{}"), List.of(to, from)));
            Expr piece = schedule.values().get(i - 1);
            if (schedule.linear()) {
                piece = piece.plus(schedule.values()
                        .get(i)
                        .minus(piece)
                        .times(FlatModel.TIME.minus(from).div(to.minus(from))));
            }
            value = Op.IF.of(Op.LT.of(FlatModel.TIME, to), piece, value);
        }
        return Op.IF.of(
                Op.LT.of(FlatModel.TIME, times.get(0)), schedule.values().get(0), value);
    }

    private static Expr curve(Schedule schedule, Variables variables, Diagnostics found) {
        double[] times = numbers(schedule.times());
        double[] values = numbers(schedule.values());
        for (int i = 0; i < times.length; i++) {
            if (!Double.isFinite(times[i] + values[i])) {
                found.error(
                        Code.SCHEDULE,
                        schedule.at(),
                        "this schedule has no number for time " + Numbers.brief(times[i]),
                        "give a value for every time");
            } else if (i > 0 && times[i] <= times[i - 1] && !variables.undated) {
                found.add(disorder(schedule, Numbers.brief(times[i - 1]), Numbers.brief(times[i])));
            }
        }
        return new External(
                schedule.linear() ? "linear" : "steps",
                new Curve(schedule.linear(), times, values),
                List.of(FlatModel.TIME));
    }

    private static double[] numbers(List<Expr> constants) {
        return constants.stream()
                .mapToDouble(part -> Evaluator.constant(part).orElseThrow() + 0.0)
                .toArray();
    }

    private static Diagnostic disorder(Schedule schedule, String earlier, String later) {
        return Diagnostic.error(
                Code.SCHEDULE,
                schedule.at(),
                "the times of this schedule must increase, but " + later + " follows " + earlier,
                "list each time once, earliest first");
    }
}
