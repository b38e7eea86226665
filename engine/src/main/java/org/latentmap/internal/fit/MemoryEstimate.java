package org.latentmap.internal.fit;

import java.util.Locale;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.sampler.Monitored;
import org.latentmap.internal.sampler.Sample;
import org.latentmap.internal.sampler.SamplerSettings;

/**
 * The heap that a fit is expected to hold at its peak, so that a server can refuse it before it starves other work. The
 * coefficients follow the samplers' arrays, and docs/benchmark.md compares the result with measured peaks.
 *
 * @param sharedBytes what does not grow with the chains: the data and the fields' factors
 * @param kept the draws that are kept whole, for prediction
 * @param values in each draw of a chain
 */
public record MemoryEstimate(long sharedBytes, long bytesPerChain, Kept kept, int values) {
    /** So many draws of so many bytes each. While it samples, thinning holds up to twice as many. */
    public record Kept(int draws, long bytesEach) {
        long bytes(SamplerSettings settings) {
            return bytesEach
                    * Math.min(
                            2L * draws,
                            (long) settings.chains() * settings.draws().orElse(Integer.MAX_VALUE));
        }
    }

    /** The libraries, a tile of the grid for each thread, and the report. */
    private static final long BASE_BYTES = 60L << 20;

    /** A cell of the input table, boxed, and the model's copies of it. */
    private static final int BYTES_PER_CELL = 48;

    /** A row's id, geometry and position, and its row in the layer of scores. */
    private static final int BYTES_PER_ROW = 700;

    /** A small fit keeps more draws for its size than a large one. */
    private static final long GROUP_BYTES = 10L << 20;

    /** A fit that samples until it has converged needs room for this many draws from each chain at least. */
    private static final int USUAL_DRAWS = 1000;

    /** Of a fit that keeps snapshots of so many floats. */
    public static MemoryEstimate sampled(long dataBytes, long snapshot, long perChain, long values) {
        return new MemoryEstimate(
                dataBytes,
                perChain,
                new Kept(Sample.keptDraws((int) snapshot), Float.BYTES * snapshot),
                (int) values + Monitored.PER_KIND);
    }

    public static long tableBytes(long rows, long columns) {
        return rows * (BYTES_PER_ROW + BYTES_PER_CELL * columns);
    }

    /** The same while the fits of groups are held too. Together they have the rows once more, and each has its draws. */
    public MemoryEstimate withGroups(int groups) {
        return new MemoryEstimate(
                2 * sharedBytes + groups * GROUP_BYTES,
                bytesPerChain,
                new Kept(kept.draws(), 3 * kept.bytesEach() / 2),
                values + values * groups / 2);
    }

    private long bytesBesideDraws(SamplerSettings settings) {
        return BASE_BYTES + sharedBytes + kept.bytes(settings) + settings.chains() * bytesPerChain;
    }

    long bytes(SamplerSettings settings) {
        long draws = (long) settings.chains() * settings.draws().orElse(USUAL_DRAWS);
        return bytesBesideDraws(settings) + SamplerSettings.BYTES_PER_VALUE * draws * values;
    }

    /** Refuses a fit that would need more than the heap, and otherwise lets its draws grow only into what is left. */
    SamplerSettings within(long heapBytes, SamplerSettings settings) {
        if (bytes(settings) > heapBytes) {
            boolean shorterWouldDo = BASE_BYTES + sharedBytes + bytesPerChain < heapBytes;
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "This fit would need about %,d MB of memory, and this server allows a job %,d MB. %s, or ask the server's operator for more memory.",
                    bytes(settings) >> 20,
                    heapBytes >> 20,
                    shorterWouldDo ? "Use fewer chains or draws" : "Fit a part of the data, use the command line"));
        }
        return settings.withDrawBytes(heapBytes - bytesBesideDraws(settings));
    }
}
