package org.sirworkbench.page.standin;

import java.util.List;
import org.teavm.extension.spi.substitution.SimpleSubstitutionPolicy;
import org.teavm.extension.spi.substitution.SubstitutionSink;

/** Tells TeaVM to compile each Web… class of this package in place of the one that it is named after. */
public final class StandIns extends SimpleSubstitutionPolicy {
    @Override
    public void contribute(SubstitutionSink sink) {
        for (String name : List.of(
                "org.sirworkbench.work.Workers", "org.hipparchus.exception.Localizable", "java.io.FilterWriter")) {
            sink.selectClasses(named(name))
                    .replacePackage(name.substring(0, name.lastIndexOf('.')), StandIns.class.getPackageName())
                    .simpleNamePrefix("Web");
        }
    }
}
