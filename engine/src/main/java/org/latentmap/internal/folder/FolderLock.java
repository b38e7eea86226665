package org.latentmap.internal.folder;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.latentmap.internal.run.BadInputException;

/**
 * One run's claim on a folder of results. The operating system holds the lock, so it ends with the process, however that
 * ends. Closing removes the lock's file, and any folder that was made for it and is still empty.
 */
final class FolderLock implements Closeable {
    static final String FILE = ".latentmap.lock";

    /** Closing any channel to a file drops the process's locks on it, so a folder held here is never opened twice. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private final List<Path> made;
    private final FileChannel channel;

    private FolderLock(Path folder, List<Path> made, FileChannel channel) {
        this.folder = folder;
        this.made = made;
        this.channel = channel;
    }

    /** Makes the folder if need be. Refuses one that another run holds. */
    static FolderLock take(Path given) throws IOException {
        List<Path> made = Stream.iterate(
                        given.toAbsolutePath(), path -> path != null && !Files.exists(path), Path::getParent)
                .toList();
        Files.createDirectories(given);
        Path folder = given.toRealPath();
        if (!HELD.add(folder)) {
            throw busy(given);
        }
        try {
            Path file = folder.resolve(FILE);
            FileChannel channel = FileChannel.open(
                    file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
            // A run that ended between these two steps has removed the file, and a lock on that one would keep nobody
            // out.
            if (!lock(channel) || !Files.exists(file)) {
                channel.close();
                throw busy(given);
            }
            return new FolderLock(folder, made, channel);
        } catch (IOException | RuntimeException e) {
            HELD.remove(folder);
            throw e;
        }
    }

    /** Some network shares have no locks, and a run there goes without. */
    private static boolean lock(FileChannel channel) {
        try {
            return channel.tryLock() != null;
        } catch (IOException noLocks) {
            return true;
        }
    }

    private static BadInputException busy(Path folder) {
        return new BadInputException(
                "Another run of latentmap is writing to " + folder + ". Wait for it to end, or choose another --out.");
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            Files.deleteIfExists(folder.resolve(FILE));
        } finally {
            HELD.remove(folder);
        }
        // The innermost comes first, and one that holds anything stays.
        made.forEach(each -> each.toFile().delete());
    }
}
