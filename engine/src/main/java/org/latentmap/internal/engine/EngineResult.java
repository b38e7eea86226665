package org.latentmap.internal.engine;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentmap.api.Fit;
import org.latentmap.api.Raster;
import org.latentmap.api.Result;
import org.latentmap.api.Warning;
import org.latentmap.internal.folder.OutputFolder;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.formats.ProductFile;
import org.latentmap.internal.formats.Scratch;
import org.latentmap.internal.job.Job;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.results.WholeFile;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.text.Csv;

/** A run's results as the public API gives them out. */
public final class EngineResult implements Result {
    private final Results results;
    private final Optional<Fit> fit;
    private final Job job;
    private boolean closed;

    EngineResult(Results results, Optional<Fit> fit, Job job) {
        this.results = results;
        this.fit = fit;
        this.job = job;
    }

    /** For the front ends, which also need the styles, the layers' titles and the outputs by their WPS names. */
    public Results results() {
        return results;
    }

    @Override
    public List<Warning> warnings() {
        return results.typedWarnings();
    }

    @Override
    public Fit fit() {
        return fit.orElseThrow(() ->
                new IllegalStateException("The result of " + job.invocation().command() + " has no fit."));
    }

    @Override
    public List<String> files() {
        return List.copyOf(results.unlabelledFiles().keySet());
    }

    @Override
    public Raster exceedance(String factor) {
        return surface(factor, Surface.EXCEEDANCE);
    }

    @Override
    public Raster mean(String factor) {
        return surface(factor, Surface.MEAN);
    }

    @Override
    public Raster sd(String factor) {
        return surface(factor, Surface.SD);
    }

    /** The band has the factor's own name, where the file's may have been made safe. The maps of groups lie in folders. */
    private Raster surface(String factor, Surface surface) {
        Map<String, String> fileByFactor = new LinkedHashMap<>();
        results.unlabelledFiles().forEach((file, product) -> {
            if (product instanceof Product.Raster raster
                    && file.endsWith("_" + surface.label() + ".tif")
                    && !file.contains("/")) {
                fileByFactor.put(raster.bandNames().get(0), file);
            }
        });
        String file = fileByFactor.get(factor);
        if (file == null) {
            throw new BadInputException("The result has no map of " + Words.quote(factor) + ". "
                    + (fileByFactor.isEmpty()
                            ? "It has no grid; see files() for what it has."
                            : "Choose from " + Words.some(fileByFactor.keySet(), 40) + "."));
        }
        return raster(file);
    }

    @Override
    public Raster raster(String file) {
        if (product(file) instanceof Product.Raster raster) {
            return new ResultRaster(raster, this::requireOpen);
        }
        throw new BadInputException(file + " is not a raster. Name a file that ends in .tif.");
    }

    @Override
    public List<Map<String, String>> table(String file) {
        Product product = product(file);
        if (!file.endsWith(".csv")) {
            throw new BadInputException(file + " is not a CSV file. Name a file that ends in .csv.");
        }
        try (Scratch scratch = Scratch.create()) {
            Path written = scratch.folder().resolve("table.csv");
            ProductFile.write(product, written);
            return Csv.readBack(written);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void write(String file, Path target) throws IOException {
        Product product = product(file);
        String extension = file.substring(file.lastIndexOf('.'));
        if (product instanceof Product.Features && !target.toString().endsWith(extension)) {
            throw new BadInputException(
                    target + " does not end in " + extension + ", as " + file + " does. Rename it.");
        }
        WholeFile.write(product, target);
    }

    @Override
    public List<Warning> writeTo(Path folder) throws IOException {
        requireOpen();
        try (OutputFolder out = new OutputFolder(folder, job.sources().paths())) {
            return out.write(results.files(), job.threads(), Monitor.SILENT, paths -> true).warnings().stream()
                    .map(message -> new Warning(Warning.Kind.OUTPUT, message))
                    .toList();
        }
    }

    private Product product(String file) {
        requireOpen();
        Product product = results.files().get(file);
        if (product == null) {
            throw new BadInputException(
                    "The result has no file " + Words.quote(file) + ". Choose from " + Words.some(files(), 60) + ".");
        }
        return product;
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("The result has been closed. Read or write it before closing it.");
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            results.close();
        }
    }
}
