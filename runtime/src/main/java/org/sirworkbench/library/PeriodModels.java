package org.sirworkbench.library;

import static org.sirworkbench.library.Parts.BETA;
import static org.sirworkbench.library.Parts.E;
import static org.sirworkbench.library.Parts.GAMMA;
import static org.sirworkbench.library.Parts.I;
import static org.sirworkbench.library.Parts.MU;
import static org.sirworkbench.library.Parts.N;
import static org.sirworkbench.library.Parts.R;
import static org.sirworkbench.library.Parts.S;
import static org.sirworkbench.library.Parts.SIGMA;
import static org.sirworkbench.library.Parts.derived;
import static org.sirworkbench.library.Parts.parameter;

import java.util.List;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.ModelBuilder;
import org.sirworkbench.time.TimeSpan;

/** The models of shinySIR (Morris and Bjørnstad), set by R0 and by how long each stage lasts. */
final class PeriodModels {
    private static final Expr DAYS_A_YEAR = Expr.number(365);

    /** What follows infection. */
    enum Immunity {
        LASTING,
        NONE,
        WANING
    }

    /** Who enters and leaves the population. */
    enum Turnover {
        NONE,
        BIRTHS,
        VACCINATED_BIRTHS
    }

    private PeriodModels() {}

    static Model inDays(String name, Immunity immunity, Turnover turnover) {
        ModelBuilder model = Model.builder(name).time(TimeSpan.of(0, 365, 1));
        Name r0 = parameter(model, "R0", 3, 0, 20, "Basic reproduction number");
        Name period = parameter(model, "Ip", 7, 1, 21, "Infectious period (days)");
        Parts.infection(model, I, BETA.times(S).times(I));
        Parts.passage(model, I, immunity == Immunity.NONE ? S : R, GAMMA);
        derived(
                model,
                BETA,
                r0.times(turnover == Turnover.NONE ? GAMMA : GAMMA.plus(MU)).div(N),
                "Transmission rate");
        derived(model, GAMMA, Num.ONE.div(period), "Recovery rate");
        if (immunity == Immunity.WANING) {
            Name lasts = parameter(model, "Rp", 365, 30, 10_950, "Duration of immunity (days)");
            Parts.passage(model, R, S, derived(model, Expr.name("delta"), Num.ONE.div(lasts), "Waning rate"));
        }
        if (turnover != Turnover.NONE) {
            births(model, turnover);
            Parts.deaths(model, MU, immunity == Immunity.NONE ? List.of(S, I) : List.of(S, I, R));
        }
        Parts.start(model, S, 9999, 100_000);
        Parts.start(model, I, 1, 500);
        return model.build();
    }

    static Model seasonal() {
        ModelBuilder model = Model.builder("SEIRseasonal");
        Name mean = parameter(model, "beta0", 1000, 0, 3000, "Mean transmission rate (per year)");
        Name swing = parameter(model, "beta1", 0, 0, 1, "Strength of the seasons");
        parameter(model, "mu", 0.02, 0, 0.1, "Birth and death rate (per year)");
        Expr season = Op.COS.of(Expr.number(2).times(Expr.name("pi")).times(Expr.name("t")));
        derived(model, BETA, mean.times(Num.ONE.plus(swing.times(season))), "Transmission rate");
        inYears(model, 0.06, 0.939);
        return model.unforced(swing, Num.ZERO).build();
    }

    static Model seirs() {
        ModelBuilder model = Model.builder("SEIRS");
        parameter(model, "beta", 500, 0, 3000, "Transmission rate (per year)");
        Name lasts = parameter(model, "Rp", 4, 0.1, 100, "Duration of immunity (years)");
        Name life = parameter(model, "life", 10, 1, 100, "Life expectancy (years)");
        inYears(model, 0.539, 0.46);
        derived(model, MU, Num.ONE.div(life), "Birth and death rate");
        Parts.passage(model, R, S, derived(model, Expr.name("omega"), Num.ONE.div(lasts), "Waning rate"));
        return model.build();
    }

    private static void births(ModelBuilder model, Turnover turnover) {
        parameter(model, "mu", 0.001, 0, 0.027, "Birth and death rate (per day)");
        if (turnover == Turnover.BIRTHS) {
            model.flow(Flow.into(S, MU.times(N)));
            return;
        }
        Name share = parameter(model, "p", 0.75, 0, 1, "Share vaccinated at birth");
        model.flow(Flow.into(S, Num.ONE.minus(share).times(MU).times(N)))
                .flow(Flow.into(R, share.times(MU).times(N)));
    }

    private static void inYears(ModelBuilder model, double susceptible, double recovered) {
        model.unit("years").time(TimeSpan.of(0, 20, 0.01));
        Parts.infection(model, E, BETA.times(S).times(I));
        Parts.passage(
                model,
                E,
                I,
                derived(
                        model,
                        SIGMA,
                        DAYS_A_YEAR.div(parameter(model, "Lp", 8, 1, 100, "Latent period (days)")),
                        "Rate of becoming infectious"));
        Parts.passage(
                model,
                I,
                R,
                derived(
                        model,
                        GAMMA,
                        DAYS_A_YEAR.div(parameter(model, "Ip", 5, 1, 100, "Infectious period (days)")),
                        "Recovery rate"));
        model.flow(Flow.into(S, MU));
        Parts.deaths(model, MU, List.of(S, E, I, R));
        Parts.start(model, S, susceptible, 1);
        Parts.start(model, I, 0.001, 0.1);
        Parts.start(model, R, recovered, 1);
    }
}
