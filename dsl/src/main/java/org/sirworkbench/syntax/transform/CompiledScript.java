package org.sirworkbench.syntax.transform;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import org.codehaus.groovy.runtime.InvokerHelper;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.support.ScriptBase;
import org.sirworkbench.syntax.support.ScriptVariables;
import org.sirworkbench.syntax.support.Vocabulary;

/** The classes of one script, as bytes by class name. */
public record CompiledScript(Source source, String mainClass, Map<String, byte[]> classes) {
    /** Loads the classes afresh, so that they go away with the session. */
    public ScriptBase instantiate(ScriptVariables binding, Vocabulary vocabulary) {
        try {
            ScriptBase script = new Loader(classes)
                    .loadClass(mainClass)
                    .asSubclass(ScriptBase.class)
                    .getConstructor()
                    .newInstance();
            script.setBinding(binding);
            script.attach(source, vocabulary);
            return script;
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new SirException(
                    Code.INCOMPLETE,
                    source.span(1, 1, 1),
                    "there is nothing to run in this script",
                    "write a model and a scenario; 'sir new NAME' makes a starter");
        }
    }

    /** Whether a script declares this class. */
    public static boolean isDeclared(Class<?> type) {
        return type.getClassLoader() instanceof Loader;
    }

    /** The classes that a script declares, its closures aside. */
    public static List<Class<?>> declaredClasses(ScriptBase script) {
        Loader loader = (Loader) script.getClass().getClassLoader();
        List<Class<?>> declared = new ArrayList<>();
        for (String name : new TreeSet<>(loader.classes.keySet())) {
            try {
                if (!name.contains("$")) {
                    declared.add(loader.loadClass(name));
                }
            } catch (ClassNotFoundException e) {
                throw new IllegalStateException(e);
            }
        }
        return declared;
    }

    /** Has Groovy and JavaBeans forget a script's classes, which their caches would keep loaded for ever. */
    public static void release(ScriptBase script) {
        if (script.getClass().getClassLoader() instanceof Loader loader) {
            loader.defined.forEach(InvokerHelper::removeClass);
        }
    }

    private static final class Loader extends ClassLoader {
        private final List<Class<?>> defined = new CopyOnWriteArrayList<>();
        private final Map<String, byte[]> classes;

        Loader(Map<String, byte[]> classes) {
            super(ScriptBase.class.getClassLoader());
            this.classes = classes;
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            byte[] bytes = classes.get(name);
            if (bytes == null) {
                throw new ClassNotFoundException(name);
            }
            Class<?> made = defineClass(name, bytes, 0, bytes.length);
            defined.add(made);
            return made;
        }
    }
}
