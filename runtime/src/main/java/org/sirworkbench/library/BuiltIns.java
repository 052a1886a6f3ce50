package org.sirworkbench.library;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.library.PeriodModels.Immunity;
import org.sirworkbench.library.PeriodModels.Turnover;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;

/** The built-in models, by name. */
public final class BuiltIns {
    private record BuiltIn(String description, Supplier<Model> model) {}

    private static final Map<String, BuiltIn> ENTRIES = new LinkedHashMap<>();

    static {
        inDays("SIR", "lasting immunity, set by R0 and the infectious period", Immunity.LASTING, Turnover.NONE);
        inDays("SIRbirths", "SIR with births and deaths", Immunity.LASTING, Turnover.BIRTHS);
        inDays("SIRvaccination", "SIR with vaccination at birth", Immunity.LASTING, Turnover.VACCINATED_BIRTHS);
        inDays("SIS", "no immunity after recovery", Immunity.NONE, Turnover.NONE);
        inDays("SISbirths", "SIS with births and deaths", Immunity.NONE, Turnover.BIRTHS);
        inDays("SIRS", "immunity that wanes", Immunity.WANING, Turnover.NONE);
        inDays("SIRSbirths", "SIRS with births and deaths", Immunity.WANING, Turnover.BIRTHS);
        inDays("SIRSvaccination", "SIRS with vaccination at birth", Immunity.WANING, Turnover.VACCINATED_BIRTHS);
        ENTRIES.put(
                "SEIRseasonal", new BuiltIn("measles with seasonal transmission, in years", PeriodModels::seasonal));
        ENTRIES.put("SEIRS", new BuiltIn("a latent period and waning immunity, in years", PeriodModels::seirs));
        ENTRIES.put("SI", new BuiltIn("infection for life, in fractions", RateModels::si));
        ENTRIES.put("SEIR", new BuiltIn("a latent period, in fractions", RateModels::seir));
        ENTRIES.put("SIRdensity", new BuiltIn("SIR in fractions, set by beta and gamma", RateModels::density));
        ENTRIES.put("SIRfrequency", new BuiltIn("SIR in people, set by beta and gamma", RateModels::frequency));
        ENTRIES.put("SIRcampaign", new BuiltIn("a vaccine given before the outbreak, in months", RateModels::campaign));
    }

    private BuiltIns() {}

    public static List<String> names() {
        return List.copyOf(ENTRIES.keySet());
    }

    /** An unknown name is an error with a suggestion. */
    public static Model model(String name) {
        return entry(name).model().get();
    }

    /** The scenarios that the explorer offers for a model, the most telling first. Internal. */
    public static List<Scenario> presets(String name) {
        Model model = model(name);
        Scenario defaults = Scenario.of(model).name(name).build();
        return name.equals("SIRcampaign") ? List.of(RateModels.outbreak(model), defaults) : List.of(defaults);
    }

    /** A few words on what the model is. */
    public static String description(String name) {
        return entry(name).description();
    }

    private static BuiltIn entry(String name) {
        BuiltIn entry = ENTRIES.get(name);
        if (entry == null) {
            throw new SirException(
                    Code.UNKNOWN_NAME,
                    "there is no built-in model called '" + name + "'",
                    Spelling.suggest(name, ENTRIES.keySet(), "the built-in models are"));
        }
        return entry;
    }

    private static void inDays(String name, String description, Immunity immunity, Turnover turnover) {
        ENTRIES.put(name, new BuiltIn(description, () -> PeriodModels.inDays(name, immunity, turnover)));
    }
}
