package org.latentmap.internal.geotools;

import java.nio.file.Path;
import java.util.Optional;
import org.latentmap.internal.job.Allowance;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.text.Cells;

/**
 * The system properties by which a server's operator sets limits. They are read for each request, so that a mistyped one
 * fails the request with a message. It neither hides the processes nor quietly gives way to the default.
 */
public final class HostProperties {
    static final String FITS = "latentmap.fits";
    static final String JOB_SECONDS = "latentmap.maxSeconds";
    static final String STYLE_SECONDS = "latentmap.maxStyleSeconds";

    private static final double MEGABYTE = 1 << 20;

    /** Half of the time for which GeoServer lets a map render by default. */
    private static final double DEFAULT_STYLE_SECONDS = 30;

    private HostProperties() {}

    /** The limits of one request. By default it leaves the host half of the cores and half of the heap. */
    public static Caller caller() {
        Runtime runtime = Runtime.getRuntime();
        Allowance share = new Allowance(
                (int) number("latentmap.maxThreads", Math.max(1, runtime.availableProcessors() / 2), 1),
                jobSeconds(),
                bytes("latentmap.maxMegabytes", runtime.maxMemory() / 2, 1));
        return Caller.server((long) number("latentmap.maxRows", (double) Caller.SERVER_ROWS, 1), (long)
                        number("latentmap.maxCells", (double) Caller.SERVER_CELLS, 1))
                .allowing(share);
    }

    /** Infinite by default, since GeoServer has limits of its own for jobs. */
    static double jobSeconds() {
        return number(JOB_SECONDS, Double.POSITIVE_INFINITY, 0.1);
    }

    static double styleSeconds() {
        return number(STYLE_SECONDS, DEFAULT_STYLE_SECONDS, 0.1);
    }

    static Optional<Path> fitsFolder() {
        return Optional.ofNullable(System.getProperty(FITS)).map(Path::of);
    }

    static long cacheBytes() {
        return bytes("latentmap.cacheMegabytes", Runtime.getRuntime().maxMemory() / 8, 0);
    }

    /** Zero, as by default, if a stored fit may be mapped at any cell size. */
    static double storedCellMetres() {
        return number("latentmap.storedCell", 0, 0);
    }

    private static long bytes(String property, long fallbackBytes, double leastMegabytes) {
        return (long) (MEGABYTE * number(property, (double) fallbackBytes / MEGABYTE, leastMegabytes));
    }

    private static double number(String property, double fallback, double least) {
        String text = System.getProperty(property);
        if (text == null) {
            return fallback;
        }
        double value = Cells.number(text).orElse(Double.NaN);
        if (!(value >= least)) {
            throw new BadInputException("This server's system property " + property + " is " + Words.quote(text)
                    + ". Ask its operator to make it a number of at least " + Cells.text(least) + ".");
        }
        return value;
    }
}
