package org.sirworkbench.console;

import java.awt.Color;
import java.util.regex.Pattern;
import javax.swing.text.Segment;
import org.fife.ui.rsyntaxtextarea.Style;
import org.fife.ui.rsyntaxtextarea.SyntaxScheme;
import org.fife.ui.rsyntaxtextarea.Token;
import org.fife.ui.rsyntaxtextarea.TokenTypes;
import org.fife.ui.rsyntaxtextarea.modes.GroovyTokenMaker;
import org.sirworkbench.picture.Palette;

/** Groovy's colours, and one more for our words where they are used as words: a variable called data is not one. */
final class WordColours extends GroovyTokenMaker {
    /** Groovy has no use for this kind of token. */
    static final int WORD = TokenTypes.RESERVED_WORD_2;

    private static final Pattern CALL = Pattern.compile("\\s*[({]|\\s+(?!(in|as)\\b)([\\p{L}\\d_'\"\\[]|-\\S)");

    @Override
    public Token getTokenList(Segment line, int initial, int offset) {
        Token first = super.getTokenList(line, initial, offset);
        String before = "";
        for (Token token = first; token != null && token.isPaintable(); token = token.getNextToken()) {
            String text = token.getLexeme();
            if (token.getType() == WORD) {
                token.setType(TokenTypes.RESERVED_WORD);
            } else if (token.getType() == TokenTypes.ERROR_CHAR || token.getType() == TokenTypes.ERROR_STRING_DOUBLE) {
                token.setType(TokenTypes.LITERAL_CHAR);
            } else if (!token.isComment()
                    && !before.matches(".*\\.|def")
                    && Lexicon.get().words().contains(text)) {
                String rest = line.toString().substring(token.getEndOffset() - offset);
                if (CALL.matcher(rest).lookingAt() || (before.isEmpty() && rest.isBlank())) {
                    token.setType(WORD);
                }
            }
            before = token.isWhitespace() ? before : text;
        }
        return first;
    }

    static SyntaxScheme scheme() {
        SyntaxScheme scheme = new SyntaxScheme(false);
        for (int type = 0; type < scheme.getStyleCount(); type++) {
            scheme.setStyle(type, new Style(colour(type)));
        }
        return scheme;
    }

    private static Color colour(int type) {
        return switch (type) {
            case WORD -> new Color(0x0B5CAD);
            case TokenTypes.RESERVED_WORD, TokenTypes.DATA_TYPE, TokenTypes.LITERAL_BOOLEAN -> new Color(0x8A2D9B);
            case TokenTypes.LITERAL_CHAR, TokenTypes.LITERAL_STRING_DOUBLE_QUOTE, TokenTypes.REGEX ->
                new Color(0x1B7335);
            case TokenTypes.LITERAL_NUMBER_DECIMAL_INT,
                    TokenTypes.LITERAL_NUMBER_FLOAT,
                    TokenTypes.ERROR_NUMBER_FORMAT -> new Color(0xA04A00);
            case TokenTypes.COMMENT_EOL, TokenTypes.COMMENT_MULTILINE, TokenTypes.COMMENT_DOCUMENTATION ->
                new Color(0x6A737D);
            default -> Palette.INK;
        };
    }
}
