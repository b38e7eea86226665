package org.latentmap.internal.fit;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.run.Workers;

/**
 * The container of a saved fit: a zip whose entries are read in the order written, ending with the SHA-256 of them all.
 * Nothing is compressed, since draws do not shrink; so a reader never holds more than the file's size.
 */
public final class FitArchive {
    private static final String DIGEST = "sha256";
    private static final int END_RECORD_BYTES = 22;
    private static final int END_SIGNATURE = 0x06054b50;

    private FitArchive() {}

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Writes entries of little-endian numbers. */
    public static final class Out {
        private final ZipOutputStream zip;
        private final MessageDigest digest = sha256();

        public Out(OutputStream out) {
            zip = new ZipOutputStream(out);
            zip.setLevel(Deflater.NO_COMPRESSION);
        }

        public void entry(String name) throws IOException {
            ZipEntry entry = new ZipEntry(name);
            entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
            zip.putNextEntry(entry);
        }

        public void bytes(byte[] values) throws IOException {
            digest.update(values);
            zip.write(values);
        }

        public void doubles(double... values) throws IOException {
            byte[] bytes = new byte[Double.BYTES * values.length];
            littleEndian(bytes).asDoubleBuffer().put(values);
            bytes(bytes);
        }

        public void draws(Draws draws) throws IOException {
            entry("draws.f64");
            for (double[][] variable : draws.values()) {
                for (double[] chain : variable) {
                    doubles(chain);
                }
            }
        }

        public void floats(float[] values) throws IOException {
            byte[] bytes = new byte[Float.BYTES * values.length];
            littleEndian(bytes).asFloatBuffer().put(values);
            bytes(bytes);
        }

        public void finish() throws IOException {
            entry(DIGEST);
            zip.write(HexFormat.of().formatHex(digest.digest()).getBytes(US_ASCII));
            zip.finish();
        }
    }

    /** Reads what {@link Out} wrote. Anything else ends in an {@link IOException}. */
    public static final class In {
        private static final int MAX_TEXT_BYTES = 256 << 20;

        /** Leaves room for a small fit that a tool has zipped again. */
        private static final long SLACK_BYTES = 16 << 20;

        private final Tail file;
        private final ZipInputStream zip;
        private final MessageDigest digest = sha256();
        private long unpacked;

        In(InputStream in) {
            file = new Tail(in);
            zip = new ZipInputStream(new BufferedInputStream(file, 1 << 16));
        }

        public void entry(String name) throws IOException {
            if (!next().equals(Optional.of(name))) {
                throw new ZipException(name + " is not where it should be");
            }
        }

        /** Moves to the next entry, and gives its name. */
        private Optional<String> next() throws IOException {
            try {
                return Optional.ofNullable(zip.getNextEntry()).map(ZipEntry::getName);
            } catch (IllegalArgumentException nameIsNotText) {
                return Optional.empty();
            }
        }

        byte[] rest() throws IOException {
            return upTo(MAX_TEXT_BYTES);
        }

        private byte[] upTo(int count) throws IOException {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            byte[] piece;
            do {
                piece = zip.readNBytes(Math.min(1 << 16, count - bytes.size()));
                unpacked += piece.length;
                if (unpacked > file.count + SLACK_BYTES) {
                    throw new ZipException("it has been compressed");
                }
                digest.update(piece);
                bytes.write(piece);
            } while (piece.length > 0);
            return bytes.toByteArray();
        }

        public byte[] bytes(int count) throws IOException {
            byte[] bytes = upTo(count);
            if (bytes.length < count) {
                throw new EOFException("it ends early");
            }
            return bytes;
        }

        private ByteBuffer numbers(int count, int size) throws IOException {
            return littleEndian(bytes(Math.multiplyExact(count, size)));
        }

        public double[] doubles(int count) throws IOException {
            ByteBuffer bytes = numbers(count, Double.BYTES);
            double[] values = new double[count];
            bytes.asDoubleBuffer().get(values);
            return values;
        }

        public double[][] doubles(int rows, int columns) throws IOException {
            List<double[]> values = new ArrayList<>();
            while (values.size() < rows) {
                values.add(doubles(columns));
            }
            return values.toArray(double[][]::new);
        }

        public Draws draws(List<String> variables, int chains, int iterations) throws IOException {
            if (variables.isEmpty() || chains < 1 || iterations < 1) {
                throw new ZipException("it holds no draws");
            }
            entry("draws.f64");
            double[][][] values = new double[variables.size()][][];
            for (int variable = 0; variable < values.length; variable++) {
                values[variable] = doubles(chains, iterations);
            }
            return new Draws(variables, values);
        }

        public float[] floats(int count) throws IOException {
            ByteBuffer bytes = numbers(count, Float.BYTES);
            float[] values = new float[count];
            bytes.asFloatBuffer().get(values);
            return values;
        }

        public void finish() throws IOException {
            entry(DIGEST);
            requireChecksum();
        }

        /** As {@link #finish}, after whatever entries are left. */
        void skipToEnd() throws IOException {
            while (!next().orElseThrow(EOFException::new).equals(DIGEST)) {
                while (upTo(1 << 20).length > 0) {
                    Workers.stopIfCancelled();
                }
            }
            requireChecksum();
        }

        private void requireChecksum() throws IOException {
            String expected = HexFormat.of().formatHex(digest.digest());
            if (!expected.equals(new String(zip.readNBytes(expected.length() + 1), US_ASCII))) {
                throw new ZipException("its checksum does not match");
            }
            file.transferTo(OutputStream.nullOutputStream());
            if (littleEndian(file.last).getInt() != END_SIGNATURE) {
                throw new EOFException("it ends early");
            }
        }
    }

    /** Counts the bytes read and keeps the last few. */
    private static final class Tail extends InputStream {
        private final InputStream in;
        private final byte[] last = new byte[END_RECORD_BYTES];
        private long count;

        Tail(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int read = in.read(into, offset, length);
            if (read > 0) {
                int kept = Math.min(read, last.length);
                System.arraycopy(last, kept, last, 0, last.length - kept);
                System.arraycopy(into, offset + read - kept, last, last.length - kept, kept);
                count += read;
            }
            return read;
        }
    }
}
