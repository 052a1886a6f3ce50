package org.sirworkbench.remote;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.sirworkbench.analysis.PreparedScenario;
import org.sirworkbench.compile.Backend;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.format.FlatFormat;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.work.Recipe;
import org.sirworkbench.work.Remade;

/**
 * Tasks and results as bytes, for another process of the same build. It is Java's serialization, with a recipe in place
 * of each model, record and thing that is compiled.
 */
final class TaskBytes {
    private TaskBytes() {}

    /** Throws a {@link SirException} if the value holds a model that calls a function of the script. */
    static byte[] write(Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Deflater quick = new Deflater(Deflater.BEST_SPEED);
        try (ObjectOutputStream out = new Packer(new DeflaterOutputStream(bytes, quick))) {
            out.writeObject(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            quick.end();
        }
        return bytes.toByteArray();
    }

    static Object read(byte[] bytes) {
        try (ObjectInputStream in = new ObjectInputStream(new InflaterInputStream(new ByteArrayInputStream(bytes)))) {
            return in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("these bytes are not from this build", e);
        }
    }

    private static Optional<Recipe<?>> recipe(Object value) {
        if (value instanceof Remade remade) {
            return Optional.of(remade.recipe());
        } else if (value instanceof FlatModel flat) {
            byte[] bytes = FlatFormat.write(flat);
            return Optional.of(() -> FlatFormat.read(bytes));
        } else if (value instanceof Scenario scenario) {
            return Optional.of(ModelParcel.of(scenario));
        } else if (value instanceof PreparedScenario prepared) {
            Scenario scenario = prepared.scenario();
            boolean fast = prepared.compiled().backend().optimises();
            return Optional.of(() -> new PreparedScenario(scenario, fast ? Backend.BYTECODE : Backend.TREE_WALKER));
        } else if (value instanceof Expr expr) {
            return Optional.of(ModelParcel.of(expr));
        } else if (value instanceof SirException fault) {
            List<Diagnostic> diagnostics = fault.diagnostics();
            return Optional.of(() -> new SirException(diagnostics));
        } else if (value instanceof RestorableUniformRandomProvider stream) {
            byte[] state = ((RandomProviderDefaultState) stream.saveState()).getState();
            return Optional.of(() -> restored(state));
        } else if (value instanceof Optional<?> optional) {
            Object held = optional.orElse(null);
            return Optional.of(() -> Optional.ofNullable(held));
        } else if (value instanceof Record && !(value instanceof Serializable)) {
            Class<?> type = value.getClass();
            Object[] parts = parts(value);
            return Optional.of(() -> record(type, parts));
        }
        return Optional.empty();
    }

    private static RestorableUniformRandomProvider restored(byte[] state) {
        RestorableUniformRandomProvider stream = RandomStreams.of(0, 0);
        stream.restoreState(new RandomProviderDefaultState(state));
        return stream;
    }

    private static Object[] parts(Object record) {
        RecordComponent[] components = record.getClass().getRecordComponents();
        Object[] parts = new Object[components.length];
        try {
            for (int i = 0; i < parts.length; i++) {
                Method accessor = components[i].getAccessor();
                accessor.setAccessible(true);
                parts[i] = accessor.invoke(record);
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
        return parts;
    }

    private static Object record(Class<?> type, Object[] parts) {
        try {
            Constructor<?> canonical = type.getDeclaredConstructor(Arrays.stream(type.getRecordComponents())
                    .map(RecordComponent::getType)
                    .toArray(Class<?>[]::new));
            canonical.setAccessible(true);
            return canonical.newInstance(parts);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** It is read as what its recipe makes. */
    private record Packed(Recipe<?> recipe) implements Serializable {
        private Object readResolve() {
            return recipe.get();
        }
    }

    private static final class Packer extends ObjectOutputStream {
        Packer(OutputStream out) throws IOException {
            super(out);
            enableReplaceObject(true);
        }

        @Override
        protected Object replaceObject(Object value) {
            return recipe(value).<Object>map(Packed::new).orElse(value);
        }
    }
}
