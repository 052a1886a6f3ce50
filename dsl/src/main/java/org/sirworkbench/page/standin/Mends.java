package org.sirworkbench.page.standin;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.teavm.jso.JSBody;
import org.teavm.jso.JSByRef;
import org.teavm.jso.JSClass;
import org.teavm.jso.JSObject;

/**
 * The JDK's methods that TeaVM 0.16 gets wrong, lacks, or does slowly. {@link Mending} sends their calls here. One that
 * is not static in the JDK takes its object first.
 */
public final class Mends {
    private static final double WHOLE_ABOVE = 0x1p52;

    @JSClass(name = "Math")
    private static final class JavaScriptMath implements JSObject {
        static native double log10(double x);

        static native double tanh(double x);

        static native double sinh(double x);

        static native double expm1(double x);

        static native double log1p(double x);

        static native double hypot(double x, double y);
    }

    private static final class JavaScriptNumber {
        @JSBody(params = "text", script = "return Number(text);")
        static native double parseFloat(String text);

        @JSBody(params = "x", script = "return String(x);")
        static native String text(double x);

        /** The fraction tells the engine at once that these are no small integers. */
        @JSByRef
        @JSBody(
                params = "n",
                script =
                        "var a = new Array(n); if (n > 0) { a[0] = 0.5; } for (var i = 0; i < n; i++) { a[i] = 0; } return a;")
        static native double[] zeros(int n);
    }

    private Mends() {}

    /** TeaVM's is 2.9999999999999996 for 1000. */
    public static double log10(double x) {
        return JavaScriptMath.log10(x);
    }

    /** TeaVM's is NaN above 710, as in a steep switch; it and the next four also lose their digits near 0. */
    public static double tanh(double x) {
        return JavaScriptMath.tanh(x);
    }

    public static double sinh(double x) {
        return JavaScriptMath.sinh(x);
    }

    public static double expm1(double x) {
        return JavaScriptMath.expm1(x);
    }

    public static double log1p(double x) {
        return JavaScriptMath.log1p(x);
    }

    public static double hypot(double x, double y) {
        return JavaScriptMath.hypot(x, y);
    }

    /** TeaVM's rounds -2.5 down, and throws for what is not finite. */
    public static long round(double x) {
        double below = Math.floor(x);
        return toLong(x - below >= 0.5 ? below + 1 : below);
    }

    /** TeaVM's does not round halves to even. */
    public static double rint(double x) {
        double size = Math.abs(x);
        return size < WHOLE_ABOVE ? Math.signum(x) * ((WHOLE_ABOVE + size) - WHOLE_ABOVE) : x;
    }

    /** TeaVM's drops a bit of the exponent. */
    public static double ulp(double x) {
        double size = Math.abs(x);
        return Double.isInfinite(size)
                ? size
                : size == Double.MAX_VALUE ? size - Math.nextDown(size) : Math.nextUp(size) - size;
    }

    /** TeaVM's can be wrong in the last bit. The text is checked before this is called. */
    public static double parseDouble(String text) {
        return JavaScriptNumber.parseFloat(text);
    }

    /** TeaVM's goes by digits that need not read back as the same number. */
    public static BigDecimal valueOf(double x) {
        return new BigDecimal(JavaScriptNumber.text(x));
    }

    /** TeaVM's cast wraps round. */
    public static int toInt(double x) {
        return x >= Integer.MAX_VALUE ? Integer.MAX_VALUE : x <= Integer.MIN_VALUE ? Integer.MIN_VALUE : (int) x;
    }

    public static long toLong(double x) {
        return Double.isNaN(x) ? 0 : x >= 0x1p63 ? Long.MAX_VALUE : x <= -0x1p63 ? Long.MIN_VALUE : (long) x;
    }

    /** TeaVM's forgets what it has seen at each inner stream of a flatMap or concat. */
    public static <T> Stream<T> distinct(Stream<T> values) {
        return values.filter(new HashSet<T>()::add);
    }

    public static IntStream distinct(IntStream values) {
        return values.filter(new HashSet<Integer>()::add);
    }

    public static DoubleStream distinct(DoubleStream values) {
        return values.filter(new HashSet<Double>()::add);
    }

    /** TeaVM's gives a bit twice to a consumer that pauses. */
    public static IntStream stream(BitSet bits) {
        int[] set = new int[bits.cardinality()];
        for (int i = 0, bit = -1; i < set.length; i++) {
            bit = bits.nextSetBit(bit + 1);
            set[i] = bit;
        }
        return Arrays.stream(set);
    }

    /**
     * A plain array of numbers. A typed one takes several times as long to make and to collect, and solvers make many.
     */
    public static double[] doubles(int size) {
        return JavaScriptNumber.zeros(size);
    }

    /** TeaVM's needs typed arrays on both sides. */
    public static void arraycopy(Object from, int start, Object to, int target, int length) {
        if (!(from instanceof double[] source && to instanceof double[] copy)) {
            System.arraycopy(from, start, to, target, length);
        } else if (target <= start) {
            for (int i = 0; i < length; i++) {
                copy[target + i] = source[start + i];
            }
        } else {
            for (int i = length - 1; i >= 0; i--) {
                copy[target + i] = source[start + i];
            }
        }
    }

    /** For the two dimensions of Adams's coefficients. */
    public static Object newInstance(Class<?> type, int[] sizes) {
        Object[] rows = (Object[]) Array.newInstance(Array.newInstance(type, 0).getClass(), sizes[0]);
        Arrays.setAll(rows, row -> Array.newInstance(type, sizes[1]));
        return rows;
    }
}
