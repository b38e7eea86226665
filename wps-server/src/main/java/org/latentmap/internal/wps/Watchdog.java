package org.latentmap.internal.wps;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Finds out when the server no longer works, so that it can exit and be started again. A lack of memory strikes whichever
 * thread allocates next. If that is Jetty's selector or acceptor, the process lives on and never answers again. So the
 * watchdog sends the server a request every few seconds, as a client would.
 *
 * <p>Silence is counted in short waits that have run out, and not by the clock. A long garbage collection or a suspended
 * machine stops the watchdog along with the server, and then counts as one wait.
 */
final class Watchdog {
    static final Duration MAX_SILENCE = Duration.ofSeconds(15);

    private static final int WAIT_MILLISECONDS = 100;
    private static final int MAX_CAUSES = 16;

    /** The pause after an answer, and how long one request is waited for before another is tried. */
    private static final int WAITS_PER_PROBE = 20;

    private static final byte[] PROBE =
            "HEAD / HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n".getBytes(US_ASCII);

    private volatile boolean hasEverAnswered;
    private volatile boolean ranOutOfMemory;
    private volatile @Nullable String reasonToExit;

    /** Ends the watch for this reason. Any thread may call it, and it allocates nothing. */
    void giveUp(String reason) {
        reasonToExit = reason;
    }

    /** The error may be wrapped, as it is when closing a resource throws the JVM's one spare instance a second time. */
    static boolean isLackOfMemory(Throwable failure) {
        // A plain loop, since there may be no memory for a stream.
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
            if (cause instanceof OutOfMemoryError) {
                return true;
            }
            cause = cause.getCause();
        }
        return false;
    }

    /** Looks at what a job or a request has thrown for a sign of lasting damage. */
    void note(Throwable failure) {
        if (isLackOfMemory(failure)) {
            ranOutOfMemory = true;
        }
        if (ranOutOfMemory
                && failure instanceof NoClassDefFoundError
                && String.valueOf(failure.getMessage()).startsWith("Could not initialize class")) {
            // The JVM never tries again to initialise a class, so every job that needs this one would fail.
            giveUp("A lack of memory has left a part of the server unusable.");
        }
    }

    /** Whether a new server answers. Until it has, silence is put down to a firewall that other clients may pass. */
    boolean canReach(Listener listener) {
        long waits = 0;
        while (!hasEverAnswered && waits * WAIT_MILLISECONDS < MAX_SILENCE.toMillis()) {
            waits += Math.max(1, probe(listener));
        }
        return hasEverAnswered;
    }

    /** Returns when the server no longer works, with a sentence that says why. */
    String watch(Listener listener, Duration maxSilence) throws InterruptedException {
        long silentWaits = 0;
        while (true) {
            String reason = reasonToExit;
            if (reason != null) {
                return reason;
            }
            int waits = probe(listener);
            silentWaits = waits == 0 || !hasEverAnswered || listener.isSaturated() ? 0 : silentWaits + waits;
            if (silentWaits * WAIT_MILLISECONDS >= maxSilence.toMillis()) {
                return "The server has stopped answering requests.";
            }
            Thread.sleep((long) WAIT_MILLISECONDS * (silentWaits == 0 ? WAITS_PER_PROBE : 1));
        }
    }

    /** How many waits to hold against the server: none if it has answered, with whatever status. */
    private int probe(Listener listener) {
        try (Socket socket = new Socket(Proxy.NO_PROXY)) {
            return open(socket) ? ask(socket, listener) : 0;
        } catch (IOException e) {
            return 1;
        } catch (OutOfMemoryError e) {
            // A job may be about to fail and free the heap. If none does, the waits add up.
            ranOutOfMemory = true;
            return 1;
        }
    }

    /** False when the process has no file handle left, which ends as idle connections time out. */
    private static boolean open(Socket socket) {
        try {
            socket.setSoTimeout(WAIT_MILLISECONDS);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private int ask(Socket socket, Listener listener) throws IOException {
        socket.connect(listener.ownAddress(), WAIT_MILLISECONDS);
        socket.getOutputStream().write(PROBE);
        byte[] piece = new byte[1024];
        boolean answered = false;
        int waits = 0;
        // It reads to the end, since the server would log a client that left earlier.
        for (int count = 0; count >= 0 && waits < WAITS_PER_PROBE; ) {
            try {
                count = socket.getInputStream().read(piece);
                answered |= count > 0;
            } catch (SocketTimeoutException e) {
                waits++;
            }
        }
        if (answered) {
            hasEverAnswered = true;
        }
        return answered ? 0 : Math.max(1, waits);
    }
}
