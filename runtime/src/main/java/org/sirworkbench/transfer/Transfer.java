package org.sirworkbench.transfer;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Moves values into a stream or out of one. Each method takes a value, which is null when reading, and returns the one
 * that was moved. So a format is described once, and its two directions cannot drift apart.
 */
public abstract class Transfer {
    private final DataInput in;
    private final DataOutput out;
    private final List<Object> seen = new ArrayList<>();
    private final Map<Object, Integer> numbers = new HashMap<>();

    /** One of the two is null. */
    Transfer(DataInput in, DataOutput out) {
        this.in = in;
        this.out = out;
    }

    protected static <S, T> T get(S owner, Function<S, T> part) {
        return owner == null ? null : part.apply(owner);
    }

    protected final long bits(Long value) {
        try {
            if (in != null) {
                return in.readLong();
            }
            out.writeLong(value);
            return value;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    protected final int whole(Integer value) {
        try {
            if (in != null) {
                return in.readInt();
            }
            out.writeInt(value);
            return value;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    protected final double real(Double value) {
        return Double.longBitsToDouble(bits(get(value, Double::doubleToRawLongBits)));
    }

    protected final boolean flag(Boolean value) {
        return whole(get(value, set -> set ? 1 : 0)) == 1;
    }

    protected final String string(String value) {
        return shared(
                value,
                text -> new String(
                        bytes(get(text, all -> all.getBytes(StandardCharsets.UTF_8))), StandardCharsets.UTF_8));
    }

    private byte[] bytes(byte[] value) {
        int length = whole(get(value, all -> all.length));
        try {
            if (in == null) {
                out.write(value);
                return value;
            }
            byte[] read = new byte[length];
            in.readFully(read);
            return read;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    protected final <E> E choice(E value, E[] all) {
        return all[whole(get(value, List.of(all)::indexOf))];
    }

    protected final <T> List<T> list(List<T> value, UnaryOperator<T> each) {
        int size = whole(get(value, List::size));
        List<T> moved = new ArrayList<>();
        while (moved.size() < size) {
            moved.add(each.apply(get(value, all -> all.get(moved.size()))));
        }
        return Collections.unmodifiableList(moved);
    }

    protected final <T> Optional<T> optional(Optional<T> value, UnaryOperator<T> each) {
        return list(get(value, held -> held.stream().toList()), each).stream().findFirst();
    }

    protected final <K, V> Map<K, V> map(Map<K, V> value, UnaryOperator<K> keys, UnaryOperator<V> values) {
        Map<K, V> moved = new LinkedHashMap<>();
        for (K key : list(get(value, all -> List.copyOf(all.keySet())), keys)) {
            moved.put(key, values.apply(get(value, all -> all.get(key))));
        }
        return Collections.unmodifiableMap(moved);
    }

    /** Moves a value the first time, and after that only its number, so that it is one object again when read. */
    @SuppressWarnings("unchecked") // A number is read by the same call that wrote it.
    protected final <T> T shared(T value, UnaryOperator<T> first) {
        int number = whole(get(value, known -> numbers.computeIfAbsent(known, key -> seen.size())));
        if (number == seen.size()) {
            seen.add(null);
            seen.set(number, first.apply(value));
        }
        return (T) seen.get(number);
    }
}
