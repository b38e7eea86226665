package org.latentmap.internal.folder;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.sampler.StateCodec;

/**
 * The checkpoints of one command's fits: a file for each in the folder of results. A file is named by its fit's fingerprint,
 * after that of the command's first fit, which tells whether it belongs to this command at all.
 */
public final class CheckpointFiles {
    private static final String STEM = "checkpoint-";

    private final Path folder;
    private final boolean resume;
    private final Consumer<String> warn;
    private final long intervalNanos;
    /** Those that a run which ends well no longer needs. */
    private final Set<Path> spent = new HashSet<>();

    private @Nullable String first;

    public CheckpointFiles(Path folder, boolean resume, Duration interval, Consumer<String> warn) {
        intervalNanos = interval.toNanos();
        this.folder = folder;
        this.resume = resume;
        this.warn = warn;
    }

    public Checkpoints of(String fingerprint) {
        if (first == null) {
            first = fingerprint;
            if (resume) {
                requireOwn(fingerprint);
            }
        }
        Path file = folder.resolve(STEM + first + (fingerprint.equals(first) ? "" : "-" + fingerprint) + ".bin");
        spent.add(file);
        return new Checkpoints() {
            private long due = System.nanoTime() + intervalNanos;

            @Override
            public void restore(Consumer<StateCodec> state) {
                if (resume && Files.exists(file)) {
                    read(file, state);
                }
            }

            @Override
            public void offer(Consumer<StateCodec> state, boolean last) {
                long now = System.nanoTime();
                if (last || now - due >= 0) {
                    write(file, state, last);
                    // A large state is saved less often, so that saving takes a fiftieth of the time at most.
                    due = now + Math.max(intervalNanos, intervalNanos == 0 ? 0 : 50 * (System.nanoTime() - now));
                }
            }
        };
    }

    /** The first fit may have ended and left none, while a later fit of the same command did leave one. */
    private void requireOwn(String firstFingerprint) {
        List<String> found = Arrays.stream(requireNonNullElse(folder.toFile().list(), new String[0]))
                .filter(name -> name.matches(STEM + "[-\\p{XDigit}]+\\.bin"))
                .toList();
        if (found.isEmpty()) {
            warn.accept("There is no checkpoint in " + folder + ", so the fit started afresh.");
        } else if (found.stream().noneMatch(name -> name.startsWith(STEM + firstFingerprint))) {
            throw new BadInputException(
                    "The checkpoint in " + folder
                            + " is of other data, another model, other settings or another release. Repeat the command as it was, or leave out --resume to start afresh.");
        }
    }

    /** Call it once the results are written. */
    public void finish() throws IOException {
        for (Path file : spent) {
            Files.deleteIfExists(file);
            Files.deleteIfExists(partial(file));
        }
    }

    private static Path partial(Path file) {
        return file.resolveSibling(file.getFileName() + ".part");
    }

    /** A checkpoint that cannot be written is no reason to lose the fit. */
    private void write(Path file, Consumer<StateCodec> state, boolean last) {
        try {
            Files.createDirectories(folder);
            try (CheckedOutputStream out = new CheckedOutputStream(
                    new BufferedOutputStream(Files.newOutputStream(partial(file)), 1 << 16), new CRC32())) {
                state.accept(new Bytes(out::write));
                new DataOutputStream(out).writeLong(out.getChecksum().getValue());
            }
            Files.move(partial(file), file, StandardCopyOption.ATOMIC_MOVE);
            if (last) {
                spent.remove(file);
                warn.accept("To go on from here, repeat the command with --resume.");
            }
        } catch (IOException | UncheckedIOException e) {
            warn.accept("A checkpoint could not be written: " + e.getMessage());
        }
    }

    private static void read(Path file, Consumer<StateCodec> state) {
        try (CheckedInputStream whole = new CheckedInputStream(
                        new BufferedInputStream(Files.newInputStream(file), 1 << 16), new CRC32());
                DataInputStream in =
                        new DataInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16))) {
            whole.skipNBytes(Files.size(file) - Long.BYTES);
            if (whole.getChecksum().getValue() != new DataInputStream(whole).readLong()) {
                throw new IOException("its checksum does not match");
            }
            state.accept(new Bytes(in::readFully));
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(file + " is cut short or altered. Leave out --resume to start afresh.", e);
        }
    }

    private interface Transfer {
        void exchange(byte[] bytes) throws IOException;
    }

    /** Puts each array in a buffer, lets that be written or overwritten, and takes the array back from it. */
    private record Bytes(Transfer transfer) implements StateCodec {
        @Override
        public void doubles(double[] values) {
            ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
            bytes.asDoubleBuffer().put(values);
            exchange(bytes.array());
            bytes.asDoubleBuffer().get(values);
        }

        @Override
        public void floats(float[] values) {
            ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.length);
            bytes.asFloatBuffer().put(values);
            exchange(bytes.array());
            bytes.asFloatBuffer().get(values);
        }

        private void exchange(byte[] bytes) {
            try {
                transfer.exchange(bytes);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
