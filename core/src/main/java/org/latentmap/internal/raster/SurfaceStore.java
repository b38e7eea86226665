package org.latentmap.internal.raster;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.prediction.Surface;

/**
 * Holds the predicted surfaces of all factors. The first 16 MB stay in memory, which is enough for a usual grid or a
 * map tile. The rest go to a temporary file, so that the heap does not grow with the grid. That file is deleted when
 * the store is closed or garbage collected, or when the process ends. Thread-safe.
 */
public final class SurfaceStore implements AutoCloseable {
    private static final long MEMORY_BYTES = 16 << 20;

    private final Grid grid;
    private final long cells;
    private final long bandsInMemory;
    private final Map<Integer, float[]> memory = new ConcurrentHashMap<>();
    private @Nullable FileChannel file;
    private boolean closed;

    SurfaceStore(Grid grid) {
        this.grid = grid;
        cells = (long) grid.columns() * grid.rows();
        bandsInMemory = MEMORY_BYTES / (Float.BYTES * cells);
    }

    /** One surface of the spatial factor with this index. */
    public Band band(int factor, Surface surface) {
        int band = index(factor, surface);
        return new Band() {
            @Override
            public Grid grid() {
                return grid;
            }

            @Override
            public float[] read(int row, int column, int count) {
                int cell = row * grid.columns() + column;
                return band < bandsInMemory
                        ? Arrays.copyOfRange(inMemory(band), cell, cell + count)
                        : readFile(offset(band, cell), count);
            }
        };
    }

    void write(int factor, Surface surface, int row, int column, FloatBuffer values) {
        int band = index(factor, surface);
        int cell = row * grid.columns() + column;
        if (band < bandsInMemory) {
            values.get(inMemory(band), cell, values.remaining());
        } else {
            writeFile(offset(band, cell), values);
        }
    }

    private static int index(int factor, Surface surface) {
        return factor * Surface.COUNT + surface.index();
    }

    private float[] inMemory(int band) {
        return memory.computeIfAbsent(band, first -> new float[(int) cells]);
    }

    private long offset(int band, int cell) {
        return Float.BYTES * ((band - bandsInMemory) * cells + cell);
    }

    private float[] readFile(long start, int count) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * count).order(ByteOrder.nativeOrder());
        try {
            while (bytes.hasRemaining()) {
                if (file().read(bytes, start + bytes.position()) < 0) {
                    throw new EOFException("the file is shorter than the grid");
                }
            }
        } catch (IOException e) {
            throw failure(e);
        }
        float[] values = new float[count];
        bytes.flip().asFloatBuffer().get(values);
        return values;
    }

    private void writeFile(long start, FloatBuffer values) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.remaining()).order(ByteOrder.nativeOrder());
        bytes.asFloatBuffer().put(values);
        try {
            while (bytes.hasRemaining()) {
                file().write(bytes, start + bytes.position());
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Returns the temporary file, and makes it at the first call. */
    private synchronized FileChannel file() throws IOException {
        if (closed) {
            throw new IOException("it has been closed");
        }
        if (file == null) {
            file = FileChannel.open(
                    Files.createTempFile("latentmap-", ".surfaces"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        }
        return file;
    }

    private static UncheckedIOException failure(IOException cause) {
        return new UncheckedIOException(
                "The grid's temporary file in " + System.getProperty("java.io.tmpdir") + " failed: "
                        + cause.getMessage(),
                cause);
    }

    @Override
    public synchronized void close() {
        closed = true;
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }
}
