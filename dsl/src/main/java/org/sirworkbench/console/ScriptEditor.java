package org.sirworkbench.console;

import java.awt.Color;
import java.awt.event.ActionEvent;
import java.awt.event.InputEvent;
import java.awt.event.KeyAdapter;
import java.awt.event.KeyEvent;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import javax.swing.Timer;
import javax.swing.text.Element;
import org.fife.ui.autocomplete.AutoCompletion;
import org.fife.ui.rsyntaxtextarea.RSyntaxDocument;
import org.fife.ui.rsyntaxtextarea.RSyntaxTextArea;
import org.sirworkbench.console.ScriptScan.NameRole;
import org.sirworkbench.window.Keys;

/** RSyntaxTextArea, taught our language: colours, completion, underlines and indentation. */
@SuppressWarnings("serial") // It is never serialised.
final class ScriptEditor extends RSyntaxTextArea {
    private static final int PAUSE_MILLIS = 500;
    private static final int POPUP_MILLIS = 250;

    private final Supplier<Path> origin;
    private final Completer completer = new Completer(this);
    private final AutoCompletion completion = new AutoCompletion(completer);

    ScriptEditor(Supplier<Path> origin) {
        this.origin = origin;
        ((RSyntaxDocument) getDocument()).setSyntaxStyle(new WordColours());
        setSyntaxScheme(WordColours.scheme());
        setTabSize(4);
        setTabsEmulated(true);
        setHyperlinksEnabled(false);
        setUseFocusableTips(false);
        setAnimateBracketMatching(false);
        setCurrentLineHighlightColor(new Color(0xF4F6F9));
        setSelectionColor(new Color(0xCFE2F8));
        setMarkAllHighlightColor(new Color(0xFFF1B8));
        setMatchedBracketBGColor(new Color(0xDDE6F0));
        setMatchedBracketBorderColor(null);
        setParserDelay(PAUSE_MILLIS);
        addParser(new Underliner(this));
        // The window's menus have these keys.
        for (int key :
                new int[] {KeyEvent.VK_ENTER, KeyEvent.VK_O, KeyEvent.VK_N, KeyEvent.VK_P, KeyEvent.VK_F, KeyEvent.VK_H
                }) {
            getInputMap().put(Keys.menu(key), "none");
        }
        completions();
    }

    static boolean isOfName(char letter) {
        return Character.isLetterOrDigit(letter) || letter == '_';
    }

    /** Where the script is, or would be. */
    Path origin() {
        return origin.get();
    }

    AutoCompletion completion() {
        return completion;
    }

    /** What the manual is asked about the name at the caret, or else the word whose arguments the caret is in. */
    Optional<Lexicon.Passage> help() {
        int caret = getCaretPosition();
        String text = getText();
        int lineStart = text.lastIndexOf('\n', caret - 1) + 1;
        return new ScriptScan(text)
                .mentions.stream()
                        .filter(mention -> mention.start() <= caret && mention.start() >= lineStart)
                        .reduce((earlier, later) -> later)
                        .flatMap(mention -> {
                            Lexicon lexicon = Lexicon.get();
                            String name = mention.name();
                            boolean own = mention.role() == NameRole.ASSIGNED
                                    || (mention.role() == NameRole.KEY
                                            ? lexicon.takesNames(mention.call())
                                            : mention.role() == NameRole.READ
                                                    && !lexicon.words().contains(name));
                            return lexicon.passage(
                                            own
                                                    ? ""
                                                    : mention.role() == NameRole.KEY
                                                            ? mention.call() + " " + name + ":"
                                                            : name)
                                    .or(() -> lexicon.passage(mention.call()));
                        });
    }

    /** Indents the selected lines by their brackets; with no selection, all. */
    void reindent() {
        Element lines = getDocument().getDefaultRootElement();
        boolean all = getSelectionStart() == getSelectionEnd();
        int first = all ? 0 : lines.getElementIndex(getSelectionStart());
        int last = all ? lines.getElementCount() - 1 : lines.getElementIndex(getSelectionEnd() - 1);
        String[] texts = getText().split("\n", -1);
        Statements statements = new Statements(getText());
        beginAtomicEdit();
        for (int line = first; line <= last; line++) {
            String text = texts[line];
            String old = text.substring(0, text.length() - text.stripLeading().length());
            int start = lines.getElement(line).getStartOffset();
            statements
                    .indentation(line)
                    .filter(spaces -> !text.isBlank() && !spaces.equals(old))
                    .ifPresent(spaces -> replaceRange(spaces, start, start + old.length()));
        }
        endAtomicEdit();
    }

    /** Does one of the editor's own actions. */
    void perform(String action) {
        getActionMap().get(action).actionPerformed(new ActionEvent(this, ActionEvent.ACTION_PERFORMED, action));
    }

    private void completions() {
        completion.setShowDescWindow(true);
        completion.setAutoCompleteSingleChoices(false);
        completion.setChoicesWindowSize(280, 190);
        completion.setDescriptionWindowSize(380, 190);
        completion.setDescriptionWindowColor(new Color(0xF9FAFB));
        completion.install(this);
        Timer pause = new Timer(POPUP_MILLIS, event -> {
            if (isShowing() && completer.isWanted()) {
                completion.doCompletion();
            }
        });
        pause.setRepeats(false);
        addKeyListener(new KeyAdapter() {
            @Override
            public void keyPressed(KeyEvent event) {
                pause.stop();
                boolean plain = event.getModifiersEx() == 0;
                if (plain && event.getKeyCode() == KeyEvent.VK_TAB && !completion.isPopupVisible() && endsName()) {
                    event.consume();
                    complete();
                } else if (event.getKeyCode() == KeyEvent.VK_ENTER && (!plain || isComplete())) {
                    completion.hideChildWindows();
                }
            }

            @Override
            public void keyTyped(KeyEvent event) {
                if (isOfName(event.getKeyChar())) {
                    pause.restart();
                } else if (!Character.isISOControl(event.getKeyChar())
                        && event.getModifiersEx() != InputEvent.CTRL_DOWN_MASK) {
                    // Not for Ctrl+Space, which types a space just after it has opened the list.
                    completion.hideChildWindows();
                }
            }
        });
    }

    /** As asked for by a key, which takes an only choice at once. */
    void complete() {
        completion.setAutoCompleteSingleChoices(true);
        completion.doCompletion();
        completion.setAutoCompleteSingleChoices(false);
    }

    /** A name that is typed out needs no completing, so Enter after it starts a line. */
    private boolean isComplete() {
        String typed = completer.getAlreadyEnteredText(this);
        return completion.isPopupVisible()
                && completer.getCompletions(this).stream()
                        .anyMatch(offer -> offer.getReplacementText().equals(typed));
    }

    /** Tab completes after code, and indents before it. */
    private boolean endsName() {
        String text = getText();
        int caret = getCaretPosition();
        return getSelectionStart() == getSelectionEnd()
                && !text.substring(text.lastIndexOf('\n', caret - 1) + 1, caret).isBlank()
                && !completer.getCompletions(this).isEmpty();
    }
}
