package org.latentmap.internal.wps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.latentmap.internal.wps.TestServer.KVP;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.latentmap.internal.job.Allowance;
import org.latentmap.internal.job.Caller;

@Timeout(60)
class JobsTest {
    @TempDir
    Path folder;

    @Test
    void aFullQueueSaysBusyAndLosesNothing() throws Exception {
        try (TestServer server = new TestServer(folder)) {
            List<TestServer.Answer> answers = IntStream.range(0, 20)
                    .parallel()
                    .mapToObj(job -> server.startProbe("wait"))
                    .toList();
            assertThat(answers)
                    .filteredOn(answer -> answer.status() == 503)
                    .hasSize(17)
                    .allMatch(answer -> answer.text().contains("ServerBusy"));
            assertThat(server.get(KVP + "GetCapabilities").status()).isEqualTo(200);
            server.gate.countDown();
            for (TestServer.Answer answer : answers) {
                if (answer.status() == 200) {
                    assertThat(server.await(answer.jobId(), "Succeeded|Failed").text())
                            .contains("ProcessSucceeded");
                }
            }
            assertThat(folder.toFile().list()).hasSize(3);
        }
    }

    @Test
    void dismissStopsARunningAndAWaitingJobAndFreesTheirPlaces() throws Exception {
        try (TestServer server = new TestServer(folder)) {
            String running = server.startProbe("wait").jobId();
            String waiting = server.startProbe("wait").jobId();
            server.await(running, "percentCompleted=\"40\"");
            assertThat(server.status(waiting).text()).contains("ProcessAccepted");
            for (String id : List.of(waiting, running)) {
                server.get(KVP + "Dismiss&executionId=" + id);
                assertThat(server.await(id, "ProcessFailed").text()).contains("dismissed");
            }
            String next = server.startProbe("go").jobId();
            server.await(next, "Succeeded");
            server.get(KVP + "Dismiss&executionId=" + next);
            assertThat(server.await(next, "dismissed|no such job").text()).doesNotContain("Succeeded");
        }
    }

    /** A job logs its end while it is still listed as running. It is held there until the request has found it so. */
    @Test
    void dismissingAJobJustAsItEndsRemovesItsResults() throws Exception {
        try (TestServer server = new TestServer(folder)) {
            String id = server.startProbe("wait").jobId();
            CountDownLatch ending = new CountDownLatch(1);
            server.afterLogging = () -> {
                if (ending.getCount() > 0 && server.log.toString().contains("SUCCEEDED")) {
                    ending.countDown();
                    while (!aThreadWaitsToStopAJob() && !Thread.currentThread().isInterrupted()) {
                        LockSupport.parkNanos(5_000_000);
                    }
                }
            };
            server.gate.countDown();
            ending.await();
            assertThat(server.get(KVP + "Dismiss&executionId=" + id).text()).contains("dismissed");
            assertThat(server.status(id).text()).contains("no such job");
            assertThat(folder).isEmptyDirectory();
        }
    }

    private static boolean aThreadWaitsToStopAJob() {
        return Thread.getAllStackTraces().values().stream()
                .anyMatch(frames -> frames.length > 0
                        && frames[0].getClassName().equals(Job.class.getName())
                        && frames[0].getMethodName().equals("stop"));
    }

    @Test
    void theFolderOfAJobThatFailedToStartIsSweptOnceItIsOld() throws IOException {
        JobStore store = new JobStore(folder, Duration.ofHours(1));
        // An interrupted thread can make the folder, but cannot lock it.
        Thread.currentThread().interrupt();
        assertThatIOException().isThrownBy(store::claim);
        assertThat(Thread.interrupted()).isTrue();
        store.sweep();
        assertThat(folder.toFile().list()).hasSize(1);

        try (JobStore.Claim running = store.claim()) {
            for (String id : folder.toFile().list()) {
                Files.setLastModifiedTime(
                        store.folder(id), FileTime.from(Instant.now().minus(Duration.ofHours(2))));
            }
            store.sweep();
            assertThat(folder.toFile().list()).containsExactly(running.id);
        }
    }

    @Test
    void aJobThatThrowsEndsAsFailed() throws Exception {
        try (TestServer server = new TestServer(folder)) {
            assertThat(server.await(server.startProbe("throw").jobId(), "ProcessFailed")
                            .text())
                    .contains("fault of the server's own")
                    .doesNotContain("StackOverflowError", "as told");
            assertThat(server.log.toString()).contains("StackOverflowError: as told");
        }
    }

    @Test
    void theWorkersShareTheCoresAndTheHeapThatTheServerLeaves() {
        assertThat(settings(1).shareOf(new Allowance(8, 1e9, 512L << 20), 60))
                .isEqualTo(new Allowance(8, 60, 448L << 20));
        assertThat(settings(3).shareOf(new Allowance(8, 1e9, 256L << 20), 60))
                .isEqualTo(new Allowance(2, 60, 96L << 20));
        assertThat(settings(4).shareOf(new Allowance(2, 1e9, 64L << 20), 60))
                .isEqualTo(new Allowance(1, 60, 36L << 20));
    }

    private ServerSettings settings(int workers) {
        InetSocketAddress loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        Duration hour = Duration.ofHours(1);
        return new ServerSettings(loopback, null, null, folder, hour, List.of(), workers, 0, hour, 1, Caller.DESKTOP);
    }

    @Test
    void resultsSurviveARestartAndAnInterruptedJobSaysSo() throws Exception {
        String finished;
        String interrupted;
        try (TestServer server = new TestServer(folder)) {
            finished = server.startProbe("kept").jobId();
            server.await(finished, "Succeeded");
            interrupted = server.startProbe("wait").jobId();
        }
        try (TestServer server = new TestServer(folder)) {
            assertThat(server.get(server.status(finished).find("href=\"([^\"]*word.csv)"))
                            .text())
                    .isEqualTo("kept");
            assertThat(server.status(interrupted).text()).contains("ProcessFailed", "server stopped");
        }
    }

    @Test
    void aLongJobIsStoppedAndLaterExpires() throws Exception {
        try (TestServer server = new TestServer(folder, null, List.of(), Duration.ofSeconds(2))) {
            String id = server.startProbe("wait").jobId();
            assertThat(server.await(id, "ProcessFailed").text()).contains("limit of 2 s");
            server.await(id, "no such job");
            assertThat(folder).isEmptyDirectory();
        }
    }
}
