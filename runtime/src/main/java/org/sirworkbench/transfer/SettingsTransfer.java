package org.sirworkbench.transfer;

import java.io.DataInput;
import java.io.DataOutput;
import org.sirworkbench.settings.SolverMethod;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.time.TimeSpan;

/** Moves the settings of a run. */
public abstract class SettingsTransfer extends ExprTransfer {
    protected SettingsTransfer(DataInput in, DataOutput out) {
        super(in, out);
    }

    protected final TimeSpan time(TimeSpan value) {
        return new TimeSpan(
                real(get(value, TimeSpan::from)),
                real(get(value, TimeSpan::to)),
                real(get(value, TimeSpan::step)),
                optional(get(value, TimeSpan::start), this::date),
                span(get(value, TimeSpan::at)));
    }

    protected final SolverSettings solver(SolverSettings value) {
        return new SolverSettings(
                choice(get(value, SolverSettings::method), SolverMethod.values()),
                real(get(value, SolverSettings::rtol)),
                real(get(value, SolverSettings::atol)),
                real(get(value, SolverSettings::dt)),
                span(get(value, SolverSettings::at)));
    }

    protected final StochasticSettings chance(StochasticSettings value) {
        return new StochasticSettings(
                whole(get(value, StochasticSettings::runs)),
                bits(get(value, StochasticSettings::seed)),
                choice(get(value, StochasticSettings::method), StochasticSettings.Method.values()),
                real(get(value, StochasticSettings::dt)),
                span(get(value, StochasticSettings::at)));
    }
}
