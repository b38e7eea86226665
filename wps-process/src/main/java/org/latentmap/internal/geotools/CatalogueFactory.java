package org.latentmap.internal.geotools;

import java.awt.RenderingHints;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.geotools.api.data.Parameter;
import org.geotools.api.feature.type.Name;
import org.geotools.api.util.InternationalString;
import org.geotools.feature.NameImpl;
import org.geotools.process.Process;
import org.geotools.process.ProcessFactory;
import org.geotools.util.SimpleInternationalString;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.job.Version;

/** Operations as GeoTools processes, for GeoServer and for the embedded server alike. Thread-safe. */
public class CatalogueFactory implements ProcessFactory {
    private static final String PREFIX = "latent";

    private final List<Operation> operations;
    private final Documents documents;
    private final Supplier<Caller> limits;
    private final StoredFits storedFits = new StoredFits();
    private final StyleThreads styleThreads = new StyleThreads();

    public CatalogueFactory(List<Operation> operations, Documents documents, Caller caller) {
        this(operations, documents, () -> caller);
    }

    /** With limits that are asked for at the start of each run. */
    public CatalogueFactory(List<Operation> operations, Documents documents, Supplier<Caller> limits) {
        this.operations = List.copyOf(operations);
        this.documents = documents;
        this.limits = limits;
    }

    private Operation operation(Name name) {
        return operations.stream()
                .filter(operation -> operation.processName().equals(name.getLocalPart()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no process " + name + "."));
    }

    @Override
    public InternationalString getTitle() {
        return new SimpleInternationalString("latentmap");
    }

    @Override
    public Set<Name> getNames() {
        Set<Name> names = new LinkedHashSet<>();
        operations.forEach(operation -> names.add(new NameImpl(PREFIX, operation.processName())));
        return names;
    }

    @Override
    public InternationalString getTitle(Name name) {
        return new SimpleInternationalString(operation(name).title());
    }

    @Override
    public InternationalString getDescription(Name name) {
        return new SimpleInternationalString(operation(name).description());
    }

    @Override
    public Map<String, Parameter<?>> getParameterInfo(Name name) {
        return new ProcessParameters(documents).inputs(operation(name));
    }

    /** It never looks at the inputs: GeoServer would then fetch them all, and run chained jobs, before it queues this one. */
    @Override
    public Map<String, Parameter<?>> getResultInfo(Name name, @Nullable Map<String, Object> inputs) {
        return new ProcessParameters(documents).outputs(operation(name));
    }

    @Override
    public Process create(Name name) {
        return new OperationProcess(operation(name), documents, limits, storedFits, styleThreads);
    }

    @Override
    public boolean supportsProgress(Name name) {
        return true;
    }

    @Override
    public String getVersion(Name name) {
        return Version.number();
    }

    @Override
    public boolean isAvailable() {
        return true;
    }

    @Override
    public Map<RenderingHints.Key, ?> getImplementationHints() {
        return Map.of();
    }
}
