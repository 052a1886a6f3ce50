package org.sirworkbench.library;

import static org.sirworkbench.library.Parts.BETA;
import static org.sirworkbench.library.Parts.E;
import static org.sirworkbench.library.Parts.I;
import static org.sirworkbench.library.Parts.N;
import static org.sirworkbench.library.Parts.R;
import static org.sirworkbench.library.Parts.S;
import static org.sirworkbench.library.Parts.parameter;

import java.util.List;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.ModelBuilder;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.time.TimeSpan;

/** The models that are set by their rates. */
final class RateModels {
    private static final String TRANSMISSION = "Transmission rate (per day)";
    private static final String RECOVERY = "Recovery rate (per day)";

    private RateModels() {}

    static Model si() {
        return inFractions("SI", I).build();
    }

    static Model seir() {
        ModelBuilder model = inFractions("SEIR", E);
        Parts.passage(
                model, E, I, parameter(model, "sigma", 1.0 / 3, 0.01, 1, "Rate of becoming infectious (per day)"));
        Parts.passage(model, I, R, parameter(model, "gamma", 0.3, 0.01, 1, RECOVERY));
        return model.build();
    }

    static Model density() {
        ModelBuilder model = sir("SIRdensity", 0.3, 0.1, BETA.times(S).times(I)).time(TimeSpan.of(0, 200, 0.1));
        Parts.start(model, S, 0.999, 1);
        Parts.start(model, I, 0.001, 0.1);
        return model.build();
    }

    static Model frequency() {
        ModelBuilder model =
                sir("SIRfrequency", 0.5, 0.15, BETA.times(S).times(I).div(N)).time(TimeSpan.of(0, 100, 1));
        Parts.derived(model, N, S.plus(I).plus(R), "Population");
        Name population = parameter(model, "population", 100_000, 1e4, 1e6, "Population");
        Name first = parameter(model, "I0", 1, 1, 100, "Infected at the start");
        return model.initial(S, population.minus(first)).initial(I, first).build();
    }

    /** After the vaccine model of Handel's DSAIDE. */
    static Model campaign() {
        ModelBuilder model = Model.builder("SIRcampaign").unit("months").time(TimeSpan.of(0, 300, 0.1));
        Name people = parameter(model, "S0", 1000, 1, 5000, "Susceptible before the campaign");
        Name first = parameter(model, "I0", 1, 0, 100, "Infected at the start");
        Parts.infection(
                model,
                I,
                parameter(model, "b", 0.01, 0, 0.1, "Transmission rate (per person and month)")
                        .times(S)
                        .times(I));
        Parts.passage(model, I, R, parameter(model, "g", 10, 0, 25, "Recovery rate (per month)"));
        model.flow(Flow.into(S, parameter(model, "n", 0, 0, 100, "Births (per month)")));
        Parts.deaths(model, parameter(model, "m", 0, 0, 0.1, "Death rate (per month)"), List.of(S, I, R));
        Parts.passage(model, R, S, parameter(model, "w", 0, 0, 0.5, "Waning rate (per month)"));
        Expr immune = parameter(model, "f", 0, 0, 1, "Vaccine coverage")
                .times(parameter(model, "e", 0, 0, 1, "Vaccine efficacy"));
        return model.initial(S, Num.ONE.minus(immune).times(people))
                .initial(I, first)
                .initial(R, immune.times(people))
                .build();
    }

    /** The campaign model's own values are at the threshold, R0 = 1, and so show no epidemic. */
    static Scenario outbreak(Model campaign) {
        return Scenario.of(campaign)
                .name(campaign.name() + ", an outbreak")
                .param("b", 0.03)
                .param("e", 0.8)
                .time(TimeSpan.of(0, 4, 0.02))
                .build();
    }

    private static ModelBuilder inFractions(String name, Name infected) {
        ModelBuilder model = Model.builder(name).time(TimeSpan.of(0, 100, 1));
        Parts.infection(
                model,
                infected,
                parameter(model, "beta", 0.8, 0.01, 2, TRANSMISSION).times(S).times(I));
        Parts.start(model, S, 0.999999, 1);
        Parts.start(model, I, 1e-5, 0.1);
        return model;
    }

    private static ModelBuilder sir(String name, double beta, double gamma, Expr infection) {
        ModelBuilder model = Model.builder(name);
        parameter(model, "beta", beta, 0.01, 1, TRANSMISSION);
        Parts.infection(model, I, infection);
        Parts.passage(model, I, R, parameter(model, "gamma", gamma, 0.01, 0.5, RECOVERY));
        return model;
    }
}
