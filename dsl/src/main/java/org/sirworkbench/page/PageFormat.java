package org.sirworkbench.page;

import java.awt.Color;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Style;
import org.sirworkbench.compile.Backend;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.explorer.Exploration;
import org.sirworkbench.explorer.Exploration.Preset;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioFormat;
import org.sirworkbench.plot.DataPoints;

/**
 * A page's data, a character for each byte. The page holds the code that reads it, so this may change from build to
 * build.
 */
public final class PageFormat extends ScenarioFormat {
    private final Backend backend;

    private PageFormat(DataInput in, DataOutput out, Backend backend) {
        super(in, out);
        this.backend = backend;
    }

    /** Throws if a scenario calls a function of the script. */
    static String write(PageData data) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new PageFormat(null, new DataOutputStream(bytes), null).data(data);
        return bytes.toString(StandardCharsets.ISO_8859_1);
    }

    public static PageData read(String text, Backend backend) {
        byte[] bytes = new byte[text.length()];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) text.charAt(i);
        }
        return new PageFormat(new DataInputStream(new ByteArrayInputStream(bytes)), null, backend).data(null);
    }

    /** A page may be published, so it holds neither the script's path nor its text. */
    @Override
    protected Span span(Span value) {
        return super.span(
                get(value, at -> at.isKnown() ? new Span("script", at.line(), at.column(), at.length(), "") : at));
    }

    private PageData data(PageData value) {
        return new PageData(
                offer(get(value, PageData::offer)), map(get(value, PageData::drawings), this::string, this::drawings));
    }

    private PageData.Drawings drawings(PageData.Drawings value) {
        return new PageData.Drawings(
                string(get(value, PageData.Drawings::equations)), string(get(value, PageData.Drawings::diagram)));
    }

    private Exploration offer(Exploration value) {
        return new Exploration(
                string(get(value, Exploration::title)),
                "",
                list(get(value, Exploration::presets), this::preset),
                flag(get(value, Exploration::overlays)),
                list(get(value, Exploration::sliders), this::string),
                list(get(value, Exploration::show), this::string),
                style(get(value, Exploration::style)));
    }

    private Preset preset(Preset value) {
        String name = string(get(value, Preset::name));
        String text = string(get(value, Preset::text));
        Scenario scenario = scenario(get(value, Preset::scenario));
        List<DataPoints.Observed> points = list(get(value, Preset::points), this::points);
        return value == null ? new Preset(name, text, Inputs.of(scenario, backend), points) : value;
    }

    private DataPoints.Observed points(DataPoints.Observed value) {
        Mark mark = get(value, DataPoints.Observed::mark);
        return new DataPoints.Observed(
                string(get(value, DataPoints.Observed::curve)),
                Mark.dots(
                                string(get(mark, Mark::name)),
                                reals(get(mark, Mark::x)),
                                reals(get(mark, Mark::y)),
                                colour(get(mark, Mark::colour)))
                        .as(choice(get(mark, Mark::kind), Mark.Glyph.values()))
                        .weighing(real(get(mark, Mark::weight))));
    }

    private Color colour(Color value) {
        return new Color(
                whole(get(value, Color::getRed)),
                whole(get(value, Color::getGreen)),
                whole(get(value, Color::getBlue)));
    }

    /** The title heads the page, so a chart keeps the names of its scenarios. */
    private Style style(Style value) {
        return new Style(
                Optional.empty(),
                optional(get(value, Style::xLabel), this::string),
                optional(get(value, Style::yLabel), this::string),
                optional(get(value, Style::legendTitle), this::string),
                flag(get(value, Style::logX)),
                flag(get(value, Style::logY)));
    }
}
