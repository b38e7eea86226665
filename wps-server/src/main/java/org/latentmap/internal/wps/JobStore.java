package org.latentmap.internal.wps;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.latentmap.internal.formats.Scratch;

/**
 * Jobs on disk, a folder each. A server holds a lock on each job that it is running or has queued. The system drops that lock however the
 * server ends, so an unfinished job with no lock is known to be dead, and several servers can share one store.
 */
final class JobStore {
    static final String ID = "[0-9a-f]{32}";

    private static final ObjectMapper MAPPER = new ObjectMapper();
    private static final SecureRandom RANDOM = new SecureRandom();

    private final Path root;
    private final Duration keep;

    /** Opening and closing a locked file again would drop this process's lock, so its own are tracked here. */
    private final Set<String> ownActiveIds = ConcurrentHashMap.newKeySet();

    JobStore(Path root, Duration keep) throws IOException {
        this.root = root;
        this.keep = keep;
        if (!Files.isDirectory(root)) {
            Files.createDirectories(root);
            if (root.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwx------"));
            }
        }
    }

    /** A new job's folder. Closing it removes the inputs, and the whole job if it was never saved. */
    final class Claim implements Closeable {
        final String id;
        private final FileChannel lock;
        private final AtomicInteger files = new AtomicInteger();

        private Claim(String id) throws IOException {
            this.id = id;
            Files.createDirectories(folder(id).resolve("inputs"));
            lock = FileChannel.open(
                    folder(id).resolve("lock"), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
            lock.lock();
        }

        Path newInputFile() {
            return folder(id).resolve("inputs").resolve(String.valueOf(files.incrementAndGet()));
        }

        @Override
        public void close() throws IOException {
            try {
                lock.close();
                new Scratch(Files.exists(statusFile(id)) ? folder(id).resolve("inputs") : folder(id)).close();
            } finally {
                ownActiveIds.remove(id);
            }
        }
    }

    Claim claim() throws IOException {
        byte[] bytes = new byte[16];
        RANDOM.nextBytes(bytes);
        String id = HexFormat.of().formatHex(bytes);
        ownActiveIds.add(id);
        try {
            return new Claim(id);
        } catch (IOException e) {
            // Otherwise the sweep would never remove what was made of its folder.
            ownActiveIds.remove(id);
            throw e;
        }
    }

    Path folder(String id) {
        return root.resolve(id);
    }

    private Path statusFile(String id) {
        return folder(id).resolve("job.json");
    }

    synchronized void save(JobStatus status) throws IOException {
        Path draft = Files.write(folder(status.id()).resolve("job.draft"), MAPPER.writeValueAsBytes(status));
        Files.move(draft, statusFile(status.id()), StandardCopyOption.ATOMIC_MOVE);
    }

    /** Empty if there is no such job, or it has expired. */
    synchronized Optional<JobStatus> find(String id) throws IOException {
        if (!id.matches(ID) || !Files.exists(statusFile(id))) {
            return Optional.empty();
        }
        // The lock is looked at first: a job that ends in between has then been saved.
        boolean active = isActive(id);
        JobStatus status = MAPPER.readValue(statusFile(id).toFile(), JobStatus.class);
        if (!status.hasEnded() && !active) {
            status = status.failed(JobStatus.SERVER_STOPPED, false);
            save(status);
            new Scratch(folder(id).resolve("inputs")).close();
        }
        if (status.hasEnded() && !active && System.currentTimeMillis() - status.changed() > keep.toMillis()) {
            remove(id);
            return Optional.empty();
        }
        return Optional.of(status);
    }

    private boolean isActive(String id) throws IOException {
        if (ownActiveIds.contains(id)) {
            return true;
        }
        try (FileChannel channel =
                FileChannel.open(folder(id).resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            return channel.tryLock() == null;
        } catch (OverlappingFileLockException anotherServerInThisJvm) {
            return true;
        }
    }

    synchronized void remove(String id) throws IOException {
        new Scratch(folder(id)).close();
    }

    /** Removes what has expired, and old folders that hold no readable job. */
    void sweep() throws IOException {
        try (Stream<Path> folders = Files.list(root)) {
            for (String id : folders.map(folder -> folder.getFileName().toString())
                    .filter(name -> name.matches(ID))
                    .toList()) {
                if (!isReadable(id) && Files.exists(folder(id)) && isOld(folder(id)) && !isActive(id)) {
                    remove(id);
                }
            }
        }
    }

    private boolean isReadable(String id) {
        try {
            return find(id).isPresent();
        } catch (IOException damaged) {
            return false;
        }
    }

    private boolean isOld(Path folder) throws IOException {
        return Files.getLastModifiedTime(folder)
                .toInstant()
                .plus(keep)
                .plusSeconds(60)
                .isBefore(Instant.now());
    }
}
