package org.latentmap.process;

import java.awt.RenderingHints;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.geotools.api.data.Parameter;
import org.geotools.api.feature.type.Name;
import org.geotools.api.util.InternationalString;
import org.geotools.feature.NameImpl;
import org.geotools.process.Process;
import org.geotools.process.ProcessFactory;
import org.geotools.util.SimpleInternationalString;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.catalogue.Version;
import org.latentmap.internal.geotools.Documents;
import org.latentmap.internal.geotools.OperationProcess;
import org.latentmap.internal.geotools.Parameters;
import org.latentmap.internal.operations.Catalogue;

/**
 * Offers latentmap's operations as GeoTools processes: {@code latent:Map}, {@code latent:Fit} and the rest.
 *
 * <p>This class, with the names and types of the processes' inputs and outputs, is the whole public Java API. GeoTools
 * finds it by itself, so callers need only {@code Processors.createProcess(new NameImpl("latent", "Map"))}. Everything
 * under {@code org.latentmap.internal} may change in any release. Thread-safe.
 */
public final class LatentProcessFactory implements ProcessFactory {
    private static final String PREFIX = "latent";

    private final Documents documents = new Documents(LatentProcessFactory.class.getClassLoader());

    private static Operation operation(Name name) {
        return Catalogue.find(name.getLocalPart())
                .orElseThrow(() -> new IllegalArgumentException("There is no process " + name + "."));
    }

    @Override
    public InternationalString getTitle() {
        return new SimpleInternationalString("latentmap");
    }

    @Override
    public Set<Name> getNames() {
        Set<Name> names = new LinkedHashSet<>();
        Catalogue.OPERATIONS.forEach(operation -> names.add(new NameImpl(PREFIX, operation.processName())));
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
        return new Parameters(documents).inputs(operation(name));
    }

    @Override
    public Map<String, Parameter<?>> getResultInfo(Name name, @Nullable Map<String, Object> inputs) {
        return new Parameters(documents).outputs(operation(name));
    }

    @Override
    public Process create(Name name) {
        return new OperationProcess(operation(name), documents);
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
