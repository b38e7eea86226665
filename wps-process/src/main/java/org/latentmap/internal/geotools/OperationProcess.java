package org.latentmap.internal.geotools;

import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.geotools.api.util.ProgressListener;
import org.geotools.process.Process;
import org.geotools.process.ProcessException;
import org.geotools.process.function.ProcessFunction;
import org.geotools.util.SimpleInternationalString;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.job.Allowance;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.table.TableLimits;
import org.latentmap.internal.text.Cells;

/**
 * An operation as a GeoTools process. It runs as a job, or as a function in a style or a filter.
 *
 * @param limits asked at the start of each run
 */
record OperationProcess(
        Operation operation,
        Documents documents,
        Supplier<Caller> limits,
        StoredFits storedFits,
        StyleThreads styleThreads)
        implements Process {

    @Override
    public Map<String, Object> execute(Map<String, Object> inputs, @Nullable ProgressListener listener) {
        try {
            Caller caller = limits.get();
            HostValues reader = new HostValues(operation, documents, TableLimits.ofRows(caller.maxRows()));
            if (isFunctionCall(listener)) {
                return runFunction(() -> reader.read(inputs), caller);
            }
            // Only here: a function refuses bad numbers itself, and its null is a variable that the request did not
            // set.
            reader.refuseUnparsed(inputs);
            return runJob(reader.read(inputs), caller, listener);
        } catch (BadInputException | CancellationException e) {
            throw new ProcessException(e.getMessage(), e);
        }
    }

    /** GeoTools' function passes a listener of a class of its own, which is all that sets the call apart. */
    private static boolean isFunctionCall(@Nullable ProgressListener listener) {
        return listener != null && listener.getClass().getPackageName().equals(ProcessFunction.class.getPackageName());
    }

    private Map<String, Object> runJob(Map<String, Object> values, Caller caller, @Nullable ProgressListener listener) {
        Output main = ProcessInputs.mainOutput(operation, values);
        RequestLimit deadline = RequestLimit.after(HostProperties.jobSeconds(), HostProperties.JOB_SECONDS);
        Results results = run(values, caller, monitor(listener, deadline));
        try {
            ProcessResults outputs =
                    new HostOutputs(operation, documents).all(results, main, values.containsKey(ProcessInputs.OUTPUT));
            if (listener != null) {
                results.warnings().forEach(warning -> listener.warningOccurred("latentmap", operation.name(), warning));
                listener.complete();
            }
            return outputs;
        } catch (RuntimeException e) {
            results.close();
            throw e;
        }
    }

    private Map<String, Object> runFunction(Supplier<Map<String, Object>> read, Caller caller) {
        Allowance whole = caller.allowance();
        RequestLimit deadline = RequestLimit.after(HostProperties.styleSeconds(), HostProperties.STYLE_SECONDS);
        return styleThreads.run(whole.threads(), deadline, threads -> {
            Map<String, Object> values = read.get();
            Output main = ProcessInputs.mainOutput(operation, values);
            Caller share = caller.allowing(new Allowance(threads, deadline.secondsLeft(), whole.heapBytes()));
            return () -> {
                try (Results results = run(values, share, monitor(null, deadline))) {
                    return new HostOutputs(operation, documents).only(results, main);
                }
            };
        });
    }

    private Results run(Map<String, Object> values, Caller caller, Monitor monitor) {
        Caller drawing = caller.drawing(ProcessInputs.view(values));
        Object stored = values.get(ProcessInputs.FIT_NAME.name());
        if (stored == null) {
            return operation.run(new Arguments(operation, values, drawing), monitor);
        }
        if (values.containsKey(operation.inputs().get(0).name())) {
            throw new BadInputException("Both a fit and the name of a stored one are given. Leave one out.");
        }
        return StoredFitRun.run(operation, storedFits.open(Cells.text(stored)), values, drawing, monitor);
    }

    /** Past GeoServer's own time limit its listener throws, which ends the job as a cancellation does. */
    private static Monitor monitor(@Nullable ProgressListener listener, RequestLimit deadline) {
        return (task, fraction) -> {
            Workers.stopIfCancelled();
            deadline.check();
            if (listener != null) {
                listener.setTask(new SimpleInternationalString(task));
                listener.progress((float) (100 * fraction));
                if (listener.isCanceled()) {
                    throw new CancellationException("Cancelled.");
                }
            }
        };
    }
}
