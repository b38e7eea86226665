package org.latentmap.internal.operations;

import java.util.function.Function;
import org.latentmap.api.Latentmap;
import org.latentmap.api.Model;
import org.latentmap.api.Result;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.engine.Engine;
import org.latentmap.internal.engine.EngineResult;
import org.latentmap.internal.job.Invocation;

/** An operation's call of the public API. */
interface ApiCall {
    Result call(Arguments arguments, Latentmap engine);

    /** Makes the call on an engine that keeps to what the caller needs and allows, and that records the arguments. */
    static Operation.Body body(ApiCall call) {
        return (arguments, monitor) -> {
            Invocation invocation = new Invocation(arguments.operation().name(), arguments.settings());
            Engine engine = new Engine(arguments.caller(), SamplingInputs.threads(arguments), monitor, invocation);
            return ((EngineResult) call.call(arguments, engine)).results();
        };
    }

    /** Fits the model that the arguments specify, and predicts from it. */
    static Operation.Body map(Function<Arguments, Model> model) {
        return body((arguments, engine) -> engine.map(
                model.apply(arguments), SamplingInputs.sampling(arguments), PredictInputs.withFit(arguments)));
    }
}
