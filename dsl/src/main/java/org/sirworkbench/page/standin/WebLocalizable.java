package org.sirworkbench.page.standin;

import java.util.Locale;

/** Hipparchus's messages in English alone, for the page has no resource bundles. */
public interface WebLocalizable extends java.io.Serializable {
    String getSourceString();

    String getLocalizedString(Locale locale);

    default String getLocalizedString(String bundle, String key, Locale locale) {
        return getSourceString();
    }
}
