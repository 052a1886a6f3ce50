package org.sirworkbench.remote;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioFormat;
import org.sirworkbench.work.Recipe;

/** Packs scenarios and expressions. Each method throws if what it is given calls a function of the script. */
final class ModelParcel extends ScenarioFormat {
    private ModelParcel(DataInput in, DataOutput out) {
        super(in, out);
    }

    /** Runs solve the flat model as it is here. The scenario's lines go with it to say what its names are. */
    static Recipe<Scenario> of(Scenario scenario) {
        FlatModel flat = scenario.flat();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new ModelParcel(null, new DataOutputStream(out)).scenario(scenario, flat);
        byte[] bytes = out.toByteArray();
        return () -> reading(bytes).scenario(null, flat);
    }

    static Recipe<Expr> of(Expr expr) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new ModelParcel(null, new DataOutputStream(out)).expr(expr);
        byte[] bytes = out.toByteArray();
        return () -> reading(bytes).expr(null);
    }

    private static ModelParcel reading(byte[] bytes) {
        return new ModelParcel(new DataInputStream(new ByteArrayInputStream(bytes)), null);
    }
}
