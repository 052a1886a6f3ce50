package org.sirworkbench.script;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.picture.Pen;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.PictureFiles;
import org.sirworkbench.picture.SizedPicture;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.syntax.support.WordUse.Argument;

/** The options of any picture: its file, its size, and the size of its type. */
public final class PictureOptions {
    public static final List<String> NAMES = List.of("width", "height", "dpi", "fontSize");

    private static final Pattern LENGTH = Pattern.compile("\\s*(\\d+\\.?\\d*|\\.\\d+)\\s*(mm|cm|in|px)\\s*");

    /** What journals ask for. */
    private static final double PRINT_DPI = 300;

    /** The longest side that a PDF may have, in inches. */
    private static final double LONGEST = 200;

    private final Args args;
    private final double dpi;
    private final double width;
    private final double height;
    private final double points;

    public PictureOptions(Args args) {
        this.args = args;
        args.option("to").map(args::path).ifPresent(PictureFiles::checkName);
        List<String> units = Stream.of("width", "height")
                .flatMap(name -> args.option(name).stream())
                .map(option -> length(option).group(2))
                .toList();
        // A length in pixels is that of the PNG.
        dpi = within(
                "dpi",
                10,
                2400,
                units.isEmpty()
                        ? SizedPicture.USUAL_DPI
                        : units.contains("px") ? SizedPicture.PIXELS_AN_INCH : PRINT_DPI);
        points = within("fontSize", 2, 200, Double.NaN);
        width = pixels("width");
        height = pixels("height");
    }

    /** Throws if any of these options is given. */
    public static void refuse(Args args, List<String> names, String why) {
        names.stream().flatMap(name -> args.option(name).stream()).forEach(option -> {
            throw new SirException(
                    Code.ARGUMENT,
                    option.at(),
                    "'" + args.said.word() + "' has no option '" + option.name() + "' here: " + why,
                    "leave it out");
        });
    }

    public Picture sized(Picture picture) {
        return NAMES.stream().allMatch(name -> args.option(name).isEmpty())
                ? picture
                : SizedPicture.of(picture, width, height, points, dpi);
    }

    /** A warning, if a PNG or PDF of the picture would have boxes for letters. A browser has its own fonts for SVG. */
    public Optional<Diagnostic> missingLetters(Picture picture) {
        boolean drawn = args.option("to")
                .filter(to -> !args.path(to).toString().toLowerCase(Locale.ROOT).endsWith(".svg"))
                .isPresent();
        List<String> missing = drawn ? Pen.missing(picture.words()) : List.of();
        return missing.isEmpty()
                ? Optional.empty()
                : Optional.of(Diagnostic.warning(
                        Code.PICTURE,
                        args.at(),
                        "no font on this machine has " + Spelling.list(missing) + ", so the picture shows boxes there",
                        "install a font that has these letters, such as Noto Sans, or save the picture as .svg"));
    }

    private Matcher length(Argument option) {
        Matcher length = LENGTH.matcher(option.value() instanceof CharSequence text ? text : "");
        if (!length.matches()) {
            throw new SirException(
                    Code.ARGUMENT,
                    option.at(),
                    "'" + option.name() + "' must be a length in mm, cm, in or px, not "
                            + Failures.describe(option.value()),
                    "write it in quotes with its unit, as in " + option.name() + ": '"
                            + (option.value() instanceof Number number
                                    ? number + (number.doubleValue() > 300 ? "px" : "mm")
                                    : "85mm")
                            + "'");
        }
        return length;
    }

    private double pixels(String name) {
        return args.option(name)
                .map(option -> {
                    Matcher length = length(option);
                    double pixels = Double.parseDouble(length.group(1))
                            * switch (length.group(2)) {
                                case "mm" -> SizedPicture.PIXELS_A_MM;
                                case "cm" -> 10 * SizedPicture.PIXELS_A_MM;
                                case "in" -> SizedPicture.PIXELS_AN_INCH;
                                default -> SizedPicture.PIXELS_AN_INCH / dpi;
                            };
                    if (pixels < SizedPicture.PIXELS_A_MM || pixels > LONGEST * SizedPicture.PIXELS_AN_INCH) {
                        throw args.wrong(option, "from 1 mm to " + Numbers.brief(LONGEST) + " in");
                    }
                    return pixels;
                })
                .orElse(Double.NaN);
    }

    private double within(String name, double least, double most, double otherwise) {
        Args reader = new Args(args.said, "width: '85mm', fontSize: 8, dpi: 600");
        double value = reader.number(name, otherwise);
        if (args.option(name).isPresent() && !(value >= least && value <= most)) {
            throw reader.wrong(args.required(name), "from " + Numbers.brief(least) + " to " + Numbers.brief(most));
        }
        return value;
    }
}
