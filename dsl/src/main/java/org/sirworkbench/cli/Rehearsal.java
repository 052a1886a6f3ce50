package org.sirworkbench.cli;

import static org.sirworkbench.expr.Expr.name;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.table.Csv;

/**
 * Solves a tiny model on a spare core while Groovy starts, so that a script finds the runtime's classes loaded and
 * linked. It must touch nothing of Groovy's, whose classes initialise one another in circles that two threads could
 * lock.
 */
final class Rehearsal extends Thread {
    private Rehearsal() {
        super("sir rehearsal");
        setDaemon(true);
    }

    static void startIfCoreIsSpare() {
        if (Runtime.getRuntime().availableProcessors() > 1) {
            new Rehearsal().start();
        }
    }

    @Override
    public void run() {
        play(Writer.nullWriter());
    }

    static void play(Writer rows) {
        Expr infections = name("beta").times(name("S")).times(name("I")).div(name("N"));
        Model si = Model.builder("SI")
                .derivative(name("S"), infections.negative())
                .derivative(name("I"), infections)
                .build();
        Scenario day = Scenario.of(si)
                .param("beta", 0.5)
                .initial("S", 9)
                .initial("I", 1)
                .time(0, 1)
                .build();
        try {
            Csv.write(Simulation.of(day).table(), rows);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
