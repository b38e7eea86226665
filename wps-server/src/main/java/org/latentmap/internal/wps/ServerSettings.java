package org.latentmap.internal.wps;

import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.job.Allowance;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/**
 * How the embedded server runs.
 *
 * @param token what every request must show; may be null only on a loopback address
 * @param publicUrl the address that clients see, behind a proxy
 * @param referenceHosts as host or host:port; inputs by reference are fetched from these alone
 * @param queue how many jobs may wait while {@code workers} run
 * @param limits of rows and cells, and the allowance that all workers share
 */
public record ServerSettings(
        InetSocketAddress address,
        @Nullable String token,
        @Nullable URI publicUrl,
        Path jobFolder,
        Duration keep,
        List<String> referenceHosts,
        int workers,
        int queue,
        Duration longestJob,
        long maxBodyBytes,
        Caller limits) {
    private static final int SHORTEST_TOKEN = 16;

    /** The least heap that the server keeps for Jetty and the requests in progress. An idle server holds about 10 MB. */
    private static final long MIN_RESERVED_BYTES = 16L << 20;

    /** The libraries and the EPSG database. Each job's estimate counts them, but all jobs use the one copy. */
    private static final long COMMON_BYTES = 32L << 20;

    public ServerSettings {
        if (address.isUnresolved()) {
            throw new BadInputException("The host " + Words.quote(address.getHostString())
                    + " is unknown. Give an address of this machine.");
        }
        if (token == null && (!address.getAddress().isLoopbackAddress() || publicUrl != null)) {
            throw new BadInputException(
                    "Other machines could reach this server, so it needs a token. Set the environment"
                            + " variable LATENTMAP_TOKEN to a long random text.");
        }
        if (token != null && !token.matches("[\\w.~+/=-]{" + SHORTEST_TOKEN + ",}")) {
            throw new BadInputException(
                    "The token must be at least " + SHORTEST_TOKEN + " letters, digits or . ~ + / = _ -.");
        }
    }

    /**
     * One worker's share of a machine. The server keeps an eighth of the heap, since a collector needs room in proportion
     * to what it holds. Of a small heap it keeps more, but never over half.
     */
    Allowance shareOf(Allowance machine, double secondsLeft) {
        long heap = machine.heapBytes();
        long forJobs = heap - Math.min(heap / 2, Math.max(MIN_RESERVED_BYTES, heap / 8));
        long common = Math.min(forJobs, COMMON_BYTES);
        return new Allowance(
                Math.max(1, machine.threads() / workers), secondsLeft, common + (forJobs - common) / workers);
    }
}
