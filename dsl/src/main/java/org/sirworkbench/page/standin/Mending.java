package org.sirworkbench.page.standin;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.teavm.model.ClassHolder;
import org.teavm.model.ClassHolderTransformer;
import org.teavm.model.ClassHolderTransformerContext;
import org.teavm.model.Instruction;
import org.teavm.model.MethodHolder;
import org.teavm.model.MethodReference;
import org.teavm.model.ValueType;
import org.teavm.model.Variable;
import org.teavm.model.instructions.CastNumberInstruction;
import org.teavm.model.instructions.ConstructArrayInstruction;
import org.teavm.model.instructions.InvocationType;
import org.teavm.model.instructions.InvokeInstruction;
import org.teavm.model.instructions.NumericOperandType;

/** Runs inside TeaVM, and rewrites our code and our libraries to call {@link Mends}. */
public final class Mending implements ClassHolderTransformer {
    private static final String FAST_MATH = "org.hipparchus.util.FastMath";

    /** FastMath does these with the bits of a long, which in JavaScript is slow. */
    private static final Set<String> AS_IN_MATH = Set.of("abs", "min", "max", "pow", "exp", "log", "ulp");

    private final Set<MethodReference> mends = Arrays.stream(Mends.class.getDeclaredMethods())
            .map(Mending::reference)
            .collect(Collectors.toSet());

    @Override
    public void transformClass(ClassHolder type, ClassHolderTransformerContext context) {
        String name = type.getName();
        if (name.startsWith("org.teavm.") || name.startsWith(Mends.class.getName())) {
            return;
        }
        for (MethodHolder method : type.getMethods()) {
            if (method.getProgram() != null) {
                method.getProgram()
                        .getBasicBlocks()
                        .forEach(block -> block.forEach(name.startsWith("java.") ? this::mendCopy : this::mend));
            }
        }
    }

    /** The JDK's own classes are left as they are, except that they are handed our arrays. */
    private void mendCopy(Instruction instruction) {
        if (instruction instanceof InvokeInstruction call
                && call.getMethod().getName().equals("arraycopy")) {
            redirect(call);
        }
    }

    private void mend(Instruction instruction) {
        if (instruction instanceof InvokeInstruction call) {
            redirect(call);
        } else if (instruction instanceof ConstructArrayInstruction array
                && array.getItemType().equals(ValueType.DOUBLE)) {
            array.replace(call("doubles", array.getSize(), array.getReceiver()));
        } else if (instruction instanceof CastNumberInstruction cast
                && cast.getSourceType() == NumericOperandType.DOUBLE
                && cast.getTargetType() != NumericOperandType.FLOAT) {
            String name = cast.getTargetType() == NumericOperandType.INT ? "toInt" : "toLong";
            cast.replace(call(name, cast.getValue(), cast.getReceiver()));
        }
    }

    private InvokeInstruction call(String name, Variable argument, Variable result) {
        InvokeInstruction call = new InvokeInstruction();
        call.setType(InvocationType.SPECIAL);
        call.setMethod(mends.stream()
                .filter(mend -> mend.getName().equals(name))
                .findFirst()
                .orElseThrow());
        call.setArguments(argument);
        call.setReceiver(result);
        return call;
    }

    private void redirect(InvokeInstruction call) {
        MethodReference method = call.getMethod();
        if (method.getClassName().equals(FAST_MATH)
                && AS_IN_MATH.contains(method.getName())
                && Arrays.stream(method.getSignature()).allMatch(ValueType.DOUBLE::equals)) {
            method = new MethodReference(Math.class.getName(), method.getDescriptor());
            call.setMethod(method);
        }
        List<ValueType> signature = new ArrayList<>(List.of(method.getSignature()));
        List<Variable> arguments = new ArrayList<>(call.getArguments());
        if (call.getInstance() != null) {
            signature.add(0, ValueType.object(method.getClassName()));
            arguments.add(0, call.getInstance());
        }
        MethodReference mend =
                new MethodReference(Mends.class.getName(), method.getName(), signature.toArray(new ValueType[0]));
        if (method.getClassName().startsWith("java.") && mends.contains(mend)) {
            call.setMethod(mend);
            call.setType(InvocationType.SPECIAL);
            call.setInstance(null);
            call.setArguments(arguments.toArray(new Variable[0]));
        }
    }

    private static MethodReference reference(Method method) {
        return new MethodReference(
                Mends.class,
                method.getName(),
                Stream.concat(Arrays.stream(method.getParameterTypes()), Stream.of(method.getReturnType()))
                        .toArray(Class<?>[]::new));
    }
}
