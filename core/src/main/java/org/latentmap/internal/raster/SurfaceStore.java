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
import org.latentmap.internal.prediction.Surface;

/**
 * Every surface of every factor, in a temporary file, so that the heap does not grow with the grid. The file goes when
 * the store is closed or collected, or the process ends. Thread-safe.
 */
public final class SurfaceStore implements AutoCloseable {
    private final Grid grid;
    private final FileChannel file;

    SurfaceStore(Grid grid) {
        this.grid = grid;
        try {
            file = FileChannel.open(
                    Files.createTempFile("latentmap-", ".surfaces"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** One surface of the spatial factor with this index. */
    public Band band(int factor, Surface surface) {
        return new Band() {
            @Override
            public Grid grid() {
                return grid;
            }

            @Override
            public float[] read(int row, int column, int count) {
                ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * count).order(ByteOrder.nativeOrder());
                long start = offset(factor, surface, row, column);
                try {
                    while (bytes.hasRemaining()) {
                        if (file.read(bytes, start + bytes.position()) < 0) {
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
        };
    }

    void write(int factor, Surface surface, int row, int column, FloatBuffer values) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.remaining()).order(ByteOrder.nativeOrder());
        bytes.asFloatBuffer().put(values);
        long start = offset(factor, surface, row, column);
        try {
            while (bytes.hasRemaining()) {
                file.write(bytes, start + bytes.position());
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private long offset(int factor, Surface surface, int row, int column) {
        long band = (long) factor * Surface.COUNT + surface.index();
        return Float.BYTES * ((band * grid.rows() + row) * grid.columns() + column);
    }

    private static UncheckedIOException failure(IOException cause) {
        return new UncheckedIOException(
                "The grid's temporary file in " + System.getProperty("java.io.tmpdir") + " failed: "
                        + cause.getMessage(),
                cause);
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }
}
