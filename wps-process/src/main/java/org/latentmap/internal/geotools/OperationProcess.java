package org.latentmap.internal.geotools;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.api.util.ProgressListener;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.process.Process;
import org.geotools.process.ProcessException;
import org.geotools.util.SimpleInternationalString;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Caller;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.catalogue.Output;
import org.latentmap.internal.catalogue.Product;
import org.latentmap.internal.catalogue.Results;
import org.latentmap.internal.catalogue.Upload;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Extent;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.table.FeatureTables;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.table.TableLimits;

/** An operation as a GeoTools process. */
final class OperationProcess implements Process {
    private final Operation operation;
    private final Documents documents;

    private final Caller caller;

    OperationProcess(Operation operation, Documents documents, Caller caller) {
        this.caller = caller;
        this.operation = operation;
        this.documents = documents;
    }

    @Override
    public Map<String, Object> execute(Map<String, Object> inputs, @Nullable ProgressListener listener) {
        try {
            // The coverages outlive this call, so their temporary file goes when they are collected.
            Results results = operation.run(arguments(inputs), monitor(listener));
            Map<String, Object> outputs = new LinkedHashMap<>();
            operation
                    .outputs()
                    .forEach(output -> outputs.put(output.name(), encodable(results.get(output.name()), output)));
            if (listener != null) {
                results.warnings().forEach(warning -> listener.warningOccurred("latentmap", operation.name(), warning));
                listener.complete();
            }
            return new ProcessResults(outputs, results);
        } catch (BadInputException | CancellationException e) {
            throw new ProcessException(e.getMessage(), e);
        }
    }

    private Arguments arguments(Map<String, Object> inputs) {
        Map<String, Object> values = new HashMap<>();
        for (Input<?> input : RenderingInputs.with(operation)) {
            Object value = inputs.get(input.name());
            if (value != null) {
                values.put(input.name(), plain(input, value));
            }
        }
        Object stored = values.get(RenderingInputs.FIT_NAME.name());
        if (stored != null
                && values.put(operation.inputs().get(0).name(), RenderingInputs.storedFit(stored.toString())) != null) {
            throw new BadInputException("Both a fit and the name of a stored one are given. Leave one out.");
        }
        return new Arguments(operation, values, caller.drawing(RenderingInputs.view(values)));
    }

    private Object plain(Input<?> input, Object value) {
        // WPS passes repeats as a list, and an SLD as an array.
        if (input.repeats() && (value instanceof List || value instanceof Object[])) {
            List<?> values = value instanceof Object[] array ? Arrays.asList(array) : (List<?>) value;
            return IntStream.range(0, values.size())
                    .mapToObj(index -> input.kind().isDocument()
                            ? new Upload(
                                    input.name() + " " + (index + 1),
                                    documents.unwrap(input, values.get(index)).source())
                            : plain(input, values.get(index)))
                    .toList();
        }
        if (input.kind().isDocument()) {
            return documents.unwrap(input, value);
        }
        if (input.kind().isLayer() && !(value instanceof Table)) {
            if (value instanceof SimpleFeatureCollection features) {
                return FeatureTables.toTable(
                        "the " + input.name() + " layer", features, TableLimits.ofRows(caller.mostRows()));
            }
            throw new BadInputException("The " + input.name() + " input must be a collection of simple features.");
        }
        if (value instanceof ReferencedEnvelope box) {
            return Extent.of(box);
        }
        return value instanceof CoordinateReferenceSystem crs ? Crs.of(crs) : value;
    }

    private Object encodable(Product product, Output output) {
        if (product instanceof Product.Raster raster) {
            return Coverages.of(raster);
        }
        if (product instanceof Product.Features features) {
            return FeatureTables.toFeatures(features.table());
        }
        return documents.wrap((Product.Document) product, output.format());
    }

    /** Past a time limit GeoServer's listener throws, which ends the job as a cancellation does. */
    private static Monitor monitor(@Nullable ProgressListener listener) {
        return (task, fraction) -> {
            Workers.stopIfCancelled();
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
